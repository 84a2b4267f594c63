package dev.sxg.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The installed command under -Xmx64m: input past a limit is refused, and a payload has none. */
class LimitsIT {
  @TempDir static Path home;
  @TempDir static Path folder;
  private static Installed installed;

  @BeforeAll
  static void makeInputs() throws IOException {
    installed = new Installed(home);
    installed
        .shell(
            folder,
            """
        echo hello >a.txt
        sxg dev-cert example.org -o .sxg-dev
        sxg sign a.txt --url https://example.org/ --dev --cert-url https://example.org/c -o a.sxg
        repeat() { head -c "$2" /dev/zero | tr '\\0' "$1"; }
        truncate -s 200M zeros
        printf '\\202' >huge.cbor; truncate -s 200M huge.cbor
        printf '\\202\\132\\177\\377\\377\\377' >declared.cbor
        printf 'sxg1-b3\\0\\0\\0\\377\\377\\377\\377\\377\\377' >declared.sxg
        { head -c -14 a.sxg; printf '\\0\\0\\0\\0\\200\\0\\0\\0hello'; } >record.sxg
        repeat '\\201' 500000 >deep.cbor
        { printf '{"a":'; repeat '[' 1000000; } >deep.json
        """)
        .succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      value = {
        "sxg verify zeros --dev --offline => exchange.magic",
        "sxg inspect zeros => exchange.magic",
        "sxg lint zeros => exchange.magic",
        "sxg verify declared.sxg --dev --offline => exchange.signature-too-long",
        "sxg verify record.sxg --dev --chain .sxg-dev/cert.cbor => payload.record-size",
        "sxg verify a.sxg --dev --chain huge.cbor => chain.too-large",
        "sxg inspect huge.cbor => chain.too-large",
        "sxg verify a.sxg --dev --chain declared.cbor => cbor.malformed",
        "sxg verify a.sxg --dev --chain deep.cbor => cbor.too-complex",
        "sxg verify a.sxg --dev --chain .sxg-dev/cert.cbor --validity zeros => validity.malformed",
        "sxg sign a.txt --url https://example.org/ --key zeros --cert .sxg-dev/cert.cbor -o b.sxg => key.unreadable",
        "sxg chain --cert zeros -o c.cbor => chain.too-large",
        "sxg chain --cert .sxg-dev/cert.pem --ocsp zeros -o c.cbor => ocsp.malformed",
        "sxg chain --cert .sxg-dev/cert.pem --sct zeros -o c.cbor => sct.malformed",
        "sxg doctor --cert zeros --offline => chain.too-large",
        "sxg csaf check deep.json => json",
        "sxg csaf check zeros => json",
        "yes | tr -d '\\n' | sxg securitytxt check - => limit.size",
        "yes | sxg verify - --dev --offline => exchange.magic"
      })
  void isRefused(String command, String code) throws IOException {
    assertSays(installed.shell(folder, command).exitedWith(1), code);
  }

  @Test
  void aDeepLogListIsWrongUsage() throws IOException {
    String command = "sxg verify a.sxg --dev --chain .sxg-dev/cert.cbor --ct-logs deep.json";
    assertSays(installed.shell(folder, command).exitedWith(2), "sct.log-list");
  }

  private static void assertSays(Run run, String code) {
    String output = run.out() + run.err();
    assertTrue(output.contains(code), output);
    assertFalse(output.contains("\tat ") || output.contains("Exception"), output);
  }

  @Test
  void aGibibyteSignsAndVerifies(@TempDir Path empty) throws IOException {
    Run run =
        installed.shell(
            empty,
            """
        truncate -s 1G big.bin
        printf end >>big.bin
        sxg sign big.bin --url https://example.org/big --dev -o big.sxg >&2
        sxg verify big.sxg --dev --offline --payload-out back.bin >&2
        cmp big.bin back.bin && echo same
        """);
    assertEquals("same\n", run.succeeded().out());
  }
}
