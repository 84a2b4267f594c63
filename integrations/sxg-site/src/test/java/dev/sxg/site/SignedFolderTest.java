package dev.sxg.site;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.core.ChainSource;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.format.WellKnown;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SignedFolderTest {
  @TempDir Path home;

  @Test
  void findsAChainBelowAnyPrefixAndSeesItReplaced() throws IOException {
    DevCa ca = DevCa.create(InstantSource.system());
    CertChain chain = ca.issue("example.org").chain();
    Path file = home.resolve(WellKnown.chainPath(chain));
    Files.createDirectories(file.getParent());
    Files.write(file, chain.encoded());
    ChainSource chains = SignedFolder.open(home).chains();
    String url = "https://example.org/docs/" + WellKnown.chainPath(chain);
    assertEquals(chain, chains.load(url, false));
    assertSame(chains.load(url, false), chains.load(url, false));
    CertChain revoked = ca.revoke(chain);
    Files.write(file, revoked.encoded());
    assertEquals(revoked, chains.load(url, false));
    assertEquals(home, SignedFolder.containing(home.resolve("a/b.sxg")).orElseThrow().path());
  }

  @Test
  void neverLooksOutsideTheFolder() throws IOException {
    Path out = Files.createDirectory(home.resolve("out"));
    Path outside = Files.write(home.resolve("v"), ValidityData.withdrawn().encoded());
    Files.createSymbolicLink(out.resolve("link"), outside);
    Files.copy(outside, out.resolve("inside"));
    SignedFolder folder = SignedFolder.open(out);
    assertTrue(folder.validity().load("https://example.org/inside").isWithdrawn());
    for (String path :
        List.of("../v", "..%2Fv", "%2e%2e/v", "link", outside.toString(), "a%00", "")) {
      assertThrows(
          IOException.class, () -> folder.validity().load("https://example.org/" + path), path);
    }
  }

  @Test
  void listsExchangesInOrderThroughALinkToTheFolder() throws IOException {
    Path out = Files.createDirectories(home.resolve("out/d.sxg")).getParent();
    for (String name : List.of("b.sxg", "a.SXG", "d.sxg/c.sxg", "other.txt", ".sxg-1.tmp")) {
      Files.createFile(out.resolve(name));
    }
    Path link = Files.createSymbolicLink(home.resolve("current"), out);
    assertEquals(
        Stream.of("a.SXG", "b.sxg", "d.sxg/c.sxg").map(link::resolve).toList(),
        SignedFolder.open(link).exchanges());
  }
}
