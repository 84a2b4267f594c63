package dev.sxg.differential;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;

/** What both judges are given. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Specimen(
    String id, byte[] root, byte[] chain, int outerStatus, Fields outerHeaders, byte[] exchange) {
  List<String> outerLines() {
    return outerHeaders.entries.stream()
        .map(each -> each.getKey() + ": " + each.getValue())
        .toList();
  }

  void writeTo(Path folder) throws IOException {
    Files.createDirectories(folder);
    Files.write(folder.resolve("page.sxg"), exchange);
    Files.write(folder.resolve("cert.cbor"), chain);
    String pem = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(root);
    Files.writeString(
        folder.resolve("root.pem"),
        "-----BEGIN CERTIFICATE-----\n" + pem + "\n-----END CERTIFICATE-----\n");
    Files.write(
        folder.resolve("outer.txt"),
        Bytes.latin1(outerStatus + "\n" + String.join("\n", outerLines()) + "\n"));
  }
}
