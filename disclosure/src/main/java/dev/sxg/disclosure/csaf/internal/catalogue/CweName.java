package dev.sxg.disclosure.csaf.internal.catalogue;

/** The name of a weakness as a list has it. A few of MITRE's end in a blank. */
public record CweName(String listed) {
  /** Without outer blanks, and without the no-break spaces of a copy from a web page. */
  public String plain() {
    return listed.replace('\u00a0', ' ').strip();
  }

  /** Whether an advisory gives this name, as listed or plain. */
  public boolean matches(String given) {
    return given.equals(listed) || given.equals(plain());
  }
}
