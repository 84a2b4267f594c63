package dev.sxg.core.internal.verify;

import java.io.IOException;
import java.util.List;

/** What a validity URL says: the signatures that it offers, or that the version is withdrawn. */
public record ValidityOffer(List<String> signatures, boolean withdrawn) {
  /** Asks a validity URL. */
  @FunctionalInterface
  public interface Source {
    ValidityOffer load(String url) throws IOException;
  }
}
