package dev.sxg.site.internal.html;

import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.url.WebUrl;
import java.util.Map;

/** How many more preloads a scan may make absolute. Under a long base each of them is long. */
public final class PreloadAllowance {
  private static final int CHARACTERS_EACH = 512;

  private int preloads;
  private long characters;

  public PreloadAllowance(int preloads) {
    this.preloads = preloads;
    this.characters = (long) preloads * CHARACTERS_EACH;
  }

  int left() {
    return preloads;
  }

  /** Returns whether there is room for a link as written, and takes that room if so. */
  public boolean take(Link written, WebUrl base) {
    int baseLength = base.toString().length();
    long size = (long) written.target().length() + baseLength;
    for (Map.Entry<String, String> parameter : written.parameters().entrySet()) {
      size += parameter.getValue().length();
      if (parameter.getKey().equals(Need.IMAGE_SET)) {
        size += baseLength * (1 + parameter.getValue().chars().filter(c -> c == ',').count());
      }
    }
    if (preloads == 0 || size > characters) {
      return false;
    }
    preloads--;
    characters -= size;
    return true;
  }
}
