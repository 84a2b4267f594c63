package dev.sxg.cert.internal.pkcs11;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;

/** A PKCS#11 function that did not return CKR_OK. */
final class TokenException extends Exception {
  private static final long serialVersionUID = 1L;

  private final long code;

  TokenException(String function, long code) {
    super(function + " returned " + name(code));
    this.code = code;
  }

  /** Returns whether the PIN is at fault, so that to try it again could lock the token. */
  boolean isAboutPin() {
    return code >= 0xa0 && code <= 0xa4;
  }

  SxgException refusal() {
    if (isAboutPin()) {
      return new SxgException(
          Reason.KEY_PASSPHRASE,
          "the token refused the PIN: " + getMessage(),
          "check the user PIN before trying again, as a token locks after a few wrong ones");
    }
    return new SxgException(
        Reason.KEY_FAILED,
        "the PKCS#11 module failed: " + getMessage(),
        "check the module's configuration, that the token is connected, and that the key may sign");
  }

  private static String name(long code) {
    return switch ((int) code) {
      case 0x05 -> "CKR_GENERAL_ERROR";
      case 0x06 -> "CKR_FUNCTION_FAILED";
      case 0x30 -> "CKR_DEVICE_ERROR";
      case 0x32 -> "CKR_DEVICE_REMOVED";
      case 0x68 -> "CKR_KEY_FUNCTION_NOT_PERMITTED";
      case 0x70 -> "CKR_MECHANISM_INVALID";
      case 0xa0 -> "CKR_PIN_INCORRECT";
      case 0xa1 -> "CKR_PIN_INVALID";
      case 0xa2 -> "CKR_PIN_LEN_RANGE";
      case 0xa3 -> "CKR_PIN_EXPIRED";
      case 0xa4 -> "CKR_PIN_LOCKED";
      case 0xb1 -> "CKR_SESSION_COUNT";
      case 0xe0 -> "CKR_TOKEN_NOT_PRESENT";
      case 0x101 -> "CKR_USER_NOT_LOGGED_IN";
      default -> "0x" + Long.toHexString(code);
    };
  }
}
