module org.example {
  requires dev.sxg.core;
}
