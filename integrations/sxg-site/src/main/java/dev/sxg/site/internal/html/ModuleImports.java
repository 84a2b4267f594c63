package dev.sxg.site.internal.html;

import dev.sxg.site.internal.html.Need.Role;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds the imports of a JavaScript module, past comments, strings, templates and regular
 * expressions. It goes by the token before a string, and does not parse.
 */
final class ModuleImports {
  private static final Set<String> BEFORE_EXPRESSION =
      Set.of("return", "typeof", "case", "in", "of", "void", "else", "yield", "await", "throw");
  private static final Pattern URL_LIKE = Pattern.compile("\\.{0,2}/|[a-zA-Z][a-zA-Z0-9+.-]*:");
  private static final Pattern TYPED = Pattern.compile("\\s*+(with|assert)\\s*+\\{");

  /** Stands for any string, template or regular expression. */
  private static final String VALUE = "0";

  private final String script;
  private final List<Need> needs = new ArrayList<>();

  /** The depth of braces at which each open template goes on. */
  private final Deque<Integer> templates = new ArrayDeque<>();

  private int at;
  private int braces;
  private String last = ";";
  private String beforeLast = ";";

  private ModuleImports(String script) {
    this.script = script;
  }

  /** Returns the needs of a module, with their specifiers as written. */
  static List<Need> in(String script) {
    ModuleImports reader = new ModuleImports(script);
    while (reader.at < script.length()) {
      reader.step();
    }
    return reader.needs;
  }

  private void step() {
    int start = at;
    char c = script.charAt(at++);
    if (c == '/' && (script.startsWith("/", at) || script.startsWith("*", at))) {
      String close = script.charAt(at) == '/' ? "\n" : "*/";
      int end = script.indexOf(close, at + 1);
      at = end < 0 ? script.length() : end + close.length();
    } else if (c == '"' || c == '\'') {
      skipPast(c);
      found(script.substring(start + 1, Math.max(start + 1, at - 1)));
      token(VALUE);
    } else if (c == '/' && expectsValue()) {
      skipPast(c);
      token(VALUE);
    } else if (c == '`') {
      template();
    } else if (c == '}' && !templates.isEmpty() && templates.element() == braces) {
      templates.pop();
      template();
    } else if (Character.isJavaIdentifierPart(c) && c != '\uFEFF') {
      while (at < script.length() && Character.isJavaIdentifierPart(script.charAt(at))) {
        at++;
      }
      token(last.equals(".") ? VALUE : script.substring(start, at));
    } else if (!Character.isWhitespace(c)) {
      braces += c == '{' ? 1 : c == '}' ? -1 : 0;
      token(String.valueOf(c));
    }
  }

  private void token(String text) {
    beforeLast = last;
    last = text;
  }

  private boolean expectsValue() {
    boolean stepped = last.equals(beforeLast) && (last.equals("+") || last.equals("-"));
    return (!stepped && "(,=:[!&|?{};+-*%<>~^".contains(last)) || BEFORE_EXPRESSION.contains(last);
  }

  /** Skips a string or a regular expression, neither of which outlasts its line. */
  private void skipPast(char end) {
    boolean inClass = false;
    while (at < script.length()) {
      char c = script.charAt(at++);
      if (c == '\\') {
        at = Math.min(script.length(), at + 1);
      } else if (c == '\n' || (c == end && !inClass)) {
        return;
      } else if (end == '/' && (c == '[' || c == ']')) {
        inClass = c == '[';
      }
    }
  }

  private void template() {
    while (at < script.length() && script.charAt(at) != '`') {
      if (script.startsWith("${", at)) {
        at += 2;
        templates.push(braces);
        token("(");
        return;
      }
      at += script.charAt(at) == '\\' ? 2 : 1;
    }
    at++;
    token(VALUE);
  }

  private void found(String specifier) {
    if (last.equals("(") && beforeLast.equals("import") && isUrl(specifier)) {
      needs.add(Need.of(specifier, Role.MENTION));
    } else if (last.equals("import") || last.equals("from")) {
      boolean typed = TYPED.matcher(script).region(at, script.length()).lookingAt();
      needs.add(
          typed
              ? Need.of(specifier, Role.UNPRELOADABLE)
              : Need.module(specifier, isUrl(specifier) ? Role.SHOWN : Role.BARE));
    }
  }

  private static boolean isUrl(String specifier) {
    return URL_LIKE.matcher(specifier).lookingAt();
  }
}
