package dev.sxg.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The targets, by the names that fuzz/run takes. */
final class Targets {
  static final List<String> NAMES =
      List.of(
          "exchange",
          "cbor",
          "headers",
          "chain",
          "sct",
          "url",
          "mice",
          "pem",
          "validity",
          "txt",
          "csaf");

  private Targets() {}

  /** Makes a target that keeps its keys in a folder, so that an earlier corpus still verifies. */
  static Target named(String name, Path folder) throws IOException {
    return switch (name) {
      case "exchange" -> new ExchangeTarget(new Site(folder));
      case "cbor" -> new CborTarget();
      case "headers" -> new HeadersTarget(new Site(folder));
      case "chain" -> new ChainTarget(new Site(folder));
      case "sct" -> new SctTarget(new Site(folder));
      case "url" -> new UrlTarget();
      case "mice" -> new MiceTarget();
      case "pem" -> new PemTarget(new Site(folder));
      case "validity" -> new ValidityTarget(new Site(folder));
      case "txt" -> new TxtTarget(folder);
      case "csaf" -> new CsafTarget();
      default -> throw new IllegalArgumentException(name + " is not one of " + NAMES);
    };
  }
}
