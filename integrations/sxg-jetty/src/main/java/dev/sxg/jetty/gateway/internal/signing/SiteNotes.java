package dev.sxg.jetty.gateway.internal.signing;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.sxg.core.internal.url.WebUrl;
import org.jspecify.annotations.Nullable;

/** What sites remember to save work, and can do without. Bounded by bytes. Thread-safe. */
final class SiteNotes {
  private final Cache<Key, Note> notes;

  private record Key(Shelf<?> shelf, Object subject) {}

  private record Note(Object value, int weight) {}

  SiteNotes(long bytes) {
    notes =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes)
            .weigher((Key key, Note note) -> Weights.ENTRY + note.weight())
            .build();
  }

  /** Returns a new place for notes, which only its holder can read. */
  <T> Shelf<T> shelf(WebUrl origin, Class<T> type) {
    return new Shelf<>(origin.origin(), type);
  }

  void removeAllOf(WebUrl origin) {
    String site = origin.origin();
    notes.asMap().keySet().removeIf(key -> key.shelf().origin.equals(site));
  }

  long bytes() {
    notes.cleanUp();
    return notes.policy().eviction().orElseThrow().weightedSize().orElse(0);
  }

  /** One site's notes of one kind. */
  final class Shelf<T> {
    private final String origin;
    private final Class<T> type;

    private Shelf(String origin, Class<T> type) {
      this.origin = origin;
      this.type = type;
    }

    @Nullable T get(Object subject) {
      Note note = notes.getIfPresent(new Key(this, subject));
      return note == null ? null : type.cast(note.value());
    }

    /** Keeps a note. The weight is that of the subject and the value together. */
    void put(Object subject, T value, int weight) {
      notes.put(new Key(this, subject), new Note(value, weight));
    }
  }
}
