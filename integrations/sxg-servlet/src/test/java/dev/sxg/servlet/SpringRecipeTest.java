package dev.sxg.servlet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.core.Expect;
import dev.sxg.core.Verifier;
import dev.sxg.junit.SxgAssertions;
import dev.sxg.junit.SxgKit;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.testing.Wire;
import jakarta.servlet.DispatcherType;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Runs the manual's recipe in Spring Boot. */
class SpringRecipeTest {
  private static final String WANTS_CBOR = "Accept: application/cbor, application/json;q=0.5";

  private final SxgKit kit = new SxgKit();

  @Test
  void theRecipeSignsAPageAndLeavesTheApiAsJson() throws IOException {
    try (ConfigurableApplicationContext application = start(Signing.class, NoCbor.class)) {
      int port = port(application);
      Wire exchange = Wire.get(port, "/blog/hello", Wire.WANTS_EXCHANGE);
      assertTrue(exchange.isExchange(), exchange.headers()::toString);
      Verifier verifier =
          Verifier.builder(kit.ca().trust()).chains((url, fresh) -> chainAt(port, url)).build();
      SxgAssertions.assertValid(
          verifier.verify(exchange.body(), Expect.url("https://example.org/blog/hello")));
      assertEquals("<p>Hello", Wire.get(port, "/blog/hello").text());
      assertEquals("application/json", Wire.get(port, "/api", WANTS_CBOR).header("content-type"));
    }
  }

  @Test
  void withoutTheCureTheApiAnswersInCbor() throws IOException {
    try (ConfigurableApplicationContext application = start()) {
      Wire response = Wire.get(port(application), "/api", WANTS_CBOR);
      assertEquals("application/cbor", response.header("content-type"));
    }
  }

  private static CertChain chainAt(int port, String url) throws IOException {
    return CertChain.parse(Wire.get(port, URI.create(url).getPath()).body());
  }

  private ConfigurableApplicationContext start(Class<?>... more) throws IOException {
    CertificateKeeper keeper = CertificateKeeper.builder(kit.ca(), "example.org").build();
    return new SpringApplicationBuilder(Site.class)
        .sources(more)
        .bannerMode(Banner.Mode.OFF)
        .initializers(context -> context.getBeanFactory().registerSingleton("keeper", keeper))
        .properties("server.port=0", "server.address=127.0.0.1", "logging.level.root=warn")
        .run();
  }

  private static int port(ConfigurableApplicationContext application) {
    return application.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
  }

  @EnableAutoConfiguration
  @RestController
  static class Site {
    @GetMapping(path = "/blog/hello", produces = "text/html")
    ResponseEntity<String> hello() {
      return ResponseEntity.ok()
          .cacheControl(CacheControl.maxAge(Duration.ofMinutes(10)).cachePublic())
          .body("<p>Hello");
    }

    @GetMapping("/api")
    Map<String, Integer> api() {
      return Map.of("count", 1);
    }
  }

  @Configuration(proxyBeanMethods = false)
  static class Signing {
    @Bean
    FilterRegistrationBean<SigningFilter> signingFilter(CertificateKeeper keeper) {
      SigningFilter filter =
          SigningFilter.builder("https://example.org", keeper).sign("/blog/**").build();
      FilterRegistrationBean<SigningFilter> registration = new FilterRegistrationBean<>(filter);
      registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.FORWARD);
      registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 10);
      return registration;
    }
  }

  /** Compiled and not started, as it needs a real certificate. */
  static class RealCertificate {
    @Bean
    CertificateKeeper keeper() throws IOException {
      return CertificateKeeper.builder(Path.of("key.pem"), Path.of("cert.pem"))
          .responder(Fetcher.builder().build().ocsp())
          .host("example.org")
          .stateFolder(Path.of("sxg-state"))
          .start();
    }
  }

  @Configuration(proxyBeanMethods = false)
  static class NoCbor implements WebMvcConfigurer {
    @Override
    public void configureMessageConverters(HttpMessageConverters.ServerBuilder builder) {
      builder.configureMessageConvertersList(
          converters ->
              converters.removeIf(
                  each -> each.getSupportedMediaTypes().contains(MediaType.APPLICATION_CBOR)));
    }
  }
}
