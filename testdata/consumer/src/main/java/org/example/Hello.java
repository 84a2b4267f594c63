package org.example;

import java.io.IOException;
import java.io.OutputStream;

final class Hello {
  static void run(OutputStream out) throws IOException {
    // The README's example goes here.
  }
}
