package dev.sxg.cli.inspect;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** Draws several spans of time on one axis, against now. */
final class Timeline {
  private static final int WIDTH = 44;
  private static final String ROW = "  %-12s %s %s";

  /** A certificate lasts 90 days and the rest 7, so the axis shows only this much around those. */
  private static final Duration MARGIN = Duration.ofDays(2);

  private record Span(String name, Instant start, Instant end, boolean setsScale) {}

  private final List<Span> spans = new ArrayList<>();

  /** Adds a span that is always shown whole. */
  void add(String name, Instant start, Instant end) {
    spans.add(new Span(name, start, end, true));
  }

  /** Adds a span that may run off the edges. */
  void addLong(String name, Instant start, Instant end) {
    spans.add(new Span(name, start, end, false));
  }

  List<String> draw(Instant now) {
    if (spans.isEmpty()) {
      return List.of();
    }
    boolean anyShort = spans.stream().anyMatch(Span::setsScale);
    long from = now.getEpochSecond();
    long to = from;
    for (Span span : spans) {
      if (span.setsScale() || !anyShort) {
        from = Math.min(from, Math.min(span.start().getEpochSecond(), span.end().getEpochSecond()));
        to = Math.max(to, span.end().getEpochSecond());
      }
    }
    Axis axis = new Axis(from - MARGIN.toSeconds(), to + MARGIN.toSeconds());
    List<String> lines = new ArrayList<>();
    lines.add("timeline, with | at now (" + now.truncatedTo(ChronoUnit.SECONDS) + ")");
    for (Span span : spans) {
      lines.add(ROW.formatted(span.name(), axis.bar(span, now), state(span, now)));
    }
    String left = day(axis.from());
    String right = day(axis.to());
    lines.add(
        ROW.formatted(
                "",
                left + " ".repeat(Math.max(1, WIDTH - left.length() - right.length())) + right,
                "")
            .stripTrailing());
    return lines;
  }

  private record Axis(long from, long to) {
    String bar(Span span, Instant now) {
      int first = column(span.start());
      int last = column(span.end());
      char[] bar = new char[WIDTH];
      for (int i = 0; i < WIDTH; i++) {
        bar[i] = i >= first && i <= last ? '=' : '.';
      }
      if (first < 0) {
        bar[0] = '<';
      }
      if (last >= WIDTH) {
        bar[WIDTH - 1] = '>';
      }
      bar[column(now)] = '|';
      return new String(bar);
    }

    int column(Instant time) {
      long column = Math.floorDiv((time.getEpochSecond() - from) * WIDTH, to - from);
      return (int) Math.max(-1, Math.min(WIDTH, column));
    }
  }

  private static String state(Span span, Instant now) {
    if (now.isBefore(span.start())) {
      return "starts in " + words(Duration.between(now, span.start()));
    }
    return now.getEpochSecond() > span.end().getEpochSecond()
        ? "expired " + words(Duration.between(span.end(), now)) + " ago"
        : words(Duration.between(now, span.end())) + " left";
  }

  private static String words(Duration time) {
    if (time.toDays() > 0) {
      return time.toDays() + "d " + time.toHoursPart() + "h";
    }
    return time.toMinutes() > 0
        ? time.toHours() + "h " + time.toMinutesPart() + "m"
        : Math.max(0, time.toSeconds()) + "s";
  }

  private static String day(long second) {
    String time = Instant.ofEpochSecond(second).toString();
    return time.substring(0, time.indexOf('T'));
  }
}
