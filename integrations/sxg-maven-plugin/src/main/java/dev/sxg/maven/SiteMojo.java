package dev.sxg.maven;

import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SiteSigner;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** What both goals know of the site, so that one configuration serves them both. */
public abstract class SiteMojo extends AbstractMojo {
  /** The site's https URL. The default is the one in <code>config</code>. */
  @Parameter(property = "sxg.url")
  @Nullable String url;

  /** A TOML file of settings. Parameters win over it. */
  @Parameter(property = "sxg.config")
  @Nullable File config;

  /** The signed folder. */
  @Parameter(property = "sxg.output", defaultValue = "${project.build.directory}/sxg")
  File output = new File("");

  /** Signs under a development CA, and trusts it. */
  @Parameter(property = "sxg.dev", defaultValue = "false")
  boolean dev;

  /** Where the development CA is made or reused. */
  @Parameter(property = "sxg.devFolder", defaultValue = "${project.basedir}/.sxg-dev")
  File devFolder = new File("");

  /** Fetches nothing. Maven's own offline mode has the same effect. */
  @Parameter(property = "sxg.offline", defaultValue = "false")
  boolean offline;

  /** Does nothing. */
  @Parameter(property = "sxg.skip", defaultValue = "false")
  boolean skip;

  @Parameter(defaultValue = "${settings.offline}", readonly = true)
  boolean mavenOffline;

  @Parameter(defaultValue = "${project.basedir}", readonly = true, required = true)
  File basedir = new File("");

  SiteMojo() {}

  /** Does the goal's work. */
  abstract void run() throws IOException, MojoFailureException;

  @Override
  public final void execute() throws MojoFailureException {
    if (skip) {
      getLog().info("Skipped");
      return;
    }
    try {
      run();
    } catch (IOException e) {
      throw failure(Explanations.of(e), e);
    } catch (UncheckedIOException e) {
      throw failure(Explanations.of(Objects.requireNonNull(e.getCause())), e);
    } catch (IllegalArgumentException e) {
      // That is how the library's builders refuse a setting.
      throw failure(Terminal.safe(String.valueOf(e.getMessage())), e);
    }
  }

  /** Returns the settings of the configuration file, with the URL on top. */
  final SiteSigner.Builder siteSettings() throws IOException {
    SiteSigner.Builder builder = SiteSigner.builder();
    if (config != null) {
      builder.config(config.toPath());
    }
    return url == null ? builder : builder.url(url);
  }

  final boolean isOffline() {
    return offline || mavenOffline;
  }

  /** Finds a file as Maven does for a parameter that can only be a file. */
  final Path inProject(String name) {
    return basedir.toPath().resolve(name);
  }

  /** The cause is not attached, as Maven would print its message a second time. */
  private MojoFailureException failure(String message, Exception cause) {
    getLog().debug(cause);
    return new MojoFailureException(message);
  }
}
