package dev.sxg.site.internal.config;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFileTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "url = 'a'|version = 1",
        "version = '1'|no quotes",
        "version\u00a0= 1|no-break spaces",
        "version = 2;future = 1|newer",
        "version = 1;clean_urls = true|unknown key 'clean_urls'",
        "version = 1;[[path]];match = 'a';lifetme = '1d'|unknown key 'lifetme'",
        "version = 1;[[path]];lifetime = '1d'|have a match",
        "version = 1;[path];match = 'a'|[[path]]",
        "version = 1;[headers];lifetime = '1d'|move it above",
        "version = 1;preloads = 'no'|preloads: must be true, false or",
        "version = 1;lifetime = 'soon'|lifetime: ",
        "version = 1;exclude = ['{a']|exclude: the glob",
        "version = 1;url = https://a|near line 2",
        "version = 1;version = 1|not TOML"
      })
  void aFaultIsNamed(String lines, String words) {
    byte[] file = lines.replace(';', '\n').getBytes(UTF_8);
    String message =
        assertThrows(IllegalArgumentException.class, () -> read(file, "f.toml")).getMessage();
    assertTrue(message.startsWith("f.toml: ") && message.contains(words), message);
  }

  @Test
  void readsAFileAsEditorsSaveIt() {
    String text =
        "\ufeffversion = 1\r\nlifetime = 3600\r\nexclude = 'a'\r\nrecord-size = 9\r\npreloads = false";
    for (byte[] file : List.of(text.getBytes(UTF_8), text.getBytes(UTF_16LE))) {
      SiteSettings settings = read(file, "f");
      assertEquals(Duration.ofHours(1), settings.ruleFor("x").lifetime());
      assertEquals(9, settings.recordSize);
      assertEquals("[a]", settings.exclude.toString());
      assertFalse(settings.preloads);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "*.map,a/b.map,true",
    "drafts,a/drafts/x,true",
    "drafts/,drafts.html,false",
    "/a,b/a,false",
    "./a,a/b,true",
    "a/*.js,b/a/c.js,false",
    "a/**,a/b/c,true",
    "/,a,true"
  })
  void patternsReadAsInGitignore(String pattern, String name, boolean matches) {
    assertEquals(matches, new FilePattern(pattern).matches(name));
  }

  private static SiteSettings read(byte[] content, String name) {
    SiteSettings settings = new SiteSettings();
    ConfigFile.apply(content, name, settings);
    return settings;
  }
}
