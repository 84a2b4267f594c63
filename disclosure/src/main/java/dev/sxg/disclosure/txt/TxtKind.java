package dev.sxg.disclosure.txt;

import dev.sxg.disclosure.txt.internal.fields.FieldSyntax;
import java.util.Arrays;
import java.util.Optional;

/** The two rule sets. */
public enum TxtKind {
  /** security.txt, by RFC 9116: {@code Expires} is an RFC 3339 date-time. */
  SECURITY("security.txt"),
  /** canary.txt, by draft-foudil-canarytxt-10: {@code Expires} is an RFC 5322 date-time. */
  CANARY("canary.txt");

  /** The {@code Content-Type} that both kinds must be served with. */
  public static final String MEDIA_TYPE = "text/plain; charset=utf-8";

  private final String fileName;

  TxtKind(String fileName) {
    this.fileName = fileName;
  }

  /** The kind that a file's name, or the last part of a path, stands for, in any letter case. */
  public static Optional<TxtKind> ofName(String nameOrPath) {
    int separator = Math.max(nameOrPath.lastIndexOf('/'), nameOrPath.lastIndexOf('\\'));
    String name = nameOrPath.substring(separator + 1);
    return Arrays.stream(values()).filter(kind -> kind.fileName.equalsIgnoreCase(name)).findAny();
  }

  /** {@code security.txt} or {@code canary.txt}. */
  public String fileName() {
    return fileName;
  }

  /** Where a site must serve the file, such as {@code /.well-known/security.txt}. */
  public String wellKnownPath() {
    return "/.well-known/" + fileName;
  }

  FieldSyntax syntax() {
    return switch (this) {
      case SECURITY -> FieldSyntax.SECURITY;
      case CANARY -> FieldSyntax.CANARY;
    };
  }
}
