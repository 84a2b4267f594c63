package dev.sxg.servlet;

import dev.sxg.testing.Wire;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ErrorPage;

/** An embedded Tomcat on loopback, with one application that is a table of pages. */
final class Container implements AutoCloseable {
  private static final Logger TOMCAT = Logger.getLogger("org.apache");

  interface Page {
    void serve(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException;
  }

  private final Tomcat tomcat = new Tomcat();

  Container(
      Path folder, String contextPath, Map<String, Page> pages, Consumer<ServletContext> setUp)
      throws LifecycleException {
    TOMCAT.setLevel(Level.OFF);
    tomcat.setBaseDir(folder.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    Context context = tomcat.addContext(contextPath, null);
    ErrorPage errors = new ErrorPage();
    errors.setLocation("/error");
    context.addErrorPage(errors);
    Tomcat.addServlet(context, "pages", new Pages(pages)).setAsyncSupported(true);
    context.addServletMappingDecoded("/", "pages");
    context.addServletContainerInitializer((types, servlets) -> setUp.accept(servlets), null);
    tomcat.start();
  }

  static void install(ServletContext context, Filter filter) {
    FilterRegistration.Dynamic registration = context.addFilter("sxg", filter);
    registration.setAsyncSupported(true);
    registration.addMappingForUrlPatterns(
        EnumSet.of(DispatcherType.REQUEST, DispatcherType.FORWARD), false, "/*");
  }

  int port() {
    return tomcat.getConnector().getLocalPort();
  }

  Wire get(String target, String... headers) throws IOException {
    return Wire.get(port(), target, headers);
  }

  @Override
  public void close() throws LifecycleException {
    tomcat.stop();
    tomcat.destroy();
  }

  private static final class Pages extends HttpServlet {
    private final Map<String, Page> pages;

    Pages(Map<String, Page> pages) {
      this.pages = pages;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      Object included = request.getAttribute("jakarta.servlet.include.servlet_path");
      Page page = pages.get((included == null ? request.getServletPath() : included).toString());
      if (page == null) {
        response.setStatus(404);
      } else {
        page.serve(request, response);
      }
    }
  }
}
