package dev.sxg.okhttp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Reason;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** These addresses are only parsed: nothing here opens a socket. */
class AddressesTest {
  private static final String SPECIAL =
      """
      0.0.0.0 0.255.255.255 10.0.0.0 10.255.255.255 100.64.0.0 100.127.255.255 127.0.0.1
      127.255.255.255 169.254.0.0 169.254.255.255 172.16.0.0 172.31.255.255 192.0.0.8 192.0.2.1
      192.168.0.0 192.168.255.255 198.18.0.0 198.19.255.255 198.51.100.1 203.0.113.1 224.0.0.0
      255.255.255.255 :: ::1 ::10.0.0.1 ::ffff:10.0.0.1 fc00:: fdff::1 fe80::1 fec0::1 ff02::1
      64:ff9b::10.0.0.1 64:ff9b:1::1 2002:a00:1:: 2001::1 2001:1ff::1 2001:db8::1 3fff::1 4000::
      """;

  private static final String PUBLIC =
      """
      1.0.0.0 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 126.255.255.255 128.0.0.0
      169.253.255.255 169.255.0.0 172.15.255.255 172.32.0.0 192.0.1.0 192.167.255.255 192.169.0.0
      198.17.255.255 198.20.0.0 223.255.255.255 2001:200:: 2a00::1 64:ff9b::11.0.0.0 2002:b00:1::
      """;

  @Test
  void tellsEachBlockFromItsNeighbours() throws IOException {
    for (String literal : SPECIAL.strip().split("\\s+", -1)) {
      assertFalse(Addresses.isPublic(InetAddress.getByName(literal)), literal);
    }
    for (String literal : PUBLIC.strip().split("\\s+", -1)) {
      assertTrue(Addresses.isPublic(InetAddress.getByName(literal)), literal);
    }
  }

  @Test
  void refusesAMappedAddressThatAResolverLeftInItsLongForm() throws IOException {
    byte[] mapped = HexFormat.of().parseHex("00000000000000000000ffff0a000001");
    assertFalse(Addresses.isPublic(Inet6Address.getByAddress("mapped", mapped, 0)));
  }

  @Test
  void takesOnlyLocalhostAndLiteralsForLoopback() {
    List.of("localhost", "::1", "127.8.249.255")
        .forEach(h -> assertTrue(Addresses.isLoopback(h), h));
    List.of("localhost.test", "127.0.0.1.test", "127.0.0.256", "128.0.0.1", "::11")
        .forEach(host -> assertFalse(Addresses.isLoopback(host), host));
  }

  @Test
  void refusesANameWithOnePrivateAnswerAmongPublicOnes() throws IOException {
    InetAddress outside = InetAddress.getByName("11.0.0.0");
    List<InetAddress> mixed = List.of(outside, InetAddress.getByName("10.0.0.1"));
    HostGuard guard =
        new HostGuard(
            host -> host.equals("mixed.test") ? mixed : List.of(outside),
            host -> true,
            host -> false);

    assertEquals(List.of(outside), guard.lookup("public.test"));
    var refused = assertThrows(HostGuard.Refused.class, () -> guard.lookup("mixed.test"));
    assertEquals(Reason.FETCH_REFUSED, refused.refusal.reason());
  }
}
