package dev.sxg.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What the cryptography alone costs, by {@code openssl speed}. */
record Floor(Shell shell) {
  private static final int RECORD = 16_384;

  /** Returns the seconds for one P-256 operation and one pass of SHA-256. */
  double seconds(boolean signing, int payloadBytes) throws IOException, InterruptedException {
    // +F4:index:bits:signatures a second:verifications a second
    double operations = Double.parseDouble(speed("+F4:", "ecdsap256")[signing ? 3 : 4]);
    // +F:index:name:bytes a second
    String block = Integer.toString(Math.min(payloadBytes, RECORD));
    double bytes = Double.parseDouble(speed("+F:", "-bytes", block, "-evp", "sha256")[3]);
    return 1 / operations + payloadBytes / bytes;
  }

  private String[] speed(String tag, String... what) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("openssl", "speed", "-mr", "-seconds", "1"));
    command.addAll(List.of(what));
    String output = shell.output(command);
    return output
        .lines()
        .filter(line -> line.startsWith(tag))
        .findFirst()
        .orElseThrow(() -> new IOException("openssl speed gave no result:\n" + output))
        .split(":", -1);
  }
}
