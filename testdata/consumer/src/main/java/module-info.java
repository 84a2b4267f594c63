module org.example {
  requires dev.sxg.core;
  requires dev.sxg.site;
}
