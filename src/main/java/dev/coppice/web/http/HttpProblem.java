package dev.coppice.web.http;

/** Ends a request with an error status. The message names the cause and the remedy. */
public final class HttpProblem extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The names are the codes that clients see. */
  public enum Kind {
    BAD_REQUEST(400),
    TOKEN_NEEDED(401),
    FOREIGN_HOST(403),
    FOREIGN_ORIGIN(403),
    WRITES_OFF(403),
    NO_SUCH_ROUTE(404),
    NO_SUCH_NETWORK(404),
    NO_SUCH_VERSION(404),
    NO_SUCH_NODE(404),
    WRONG_METHOD(405),
    BODY_TOO_LARGE(413),
    NOT_JSON(415),
    BAD_RANGE(416),
    UNANSWERABLE(422),
    DIVERGED(500),
    FAULT(500),
    BUSY(503),
    STILL_READING(503),
    UNAVAILABLE(503),
    TOO_LARGE(507);

    final int status;

    Kind(int status) {
      this.status = status;
    }
  }

  private final Kind kind;

  public HttpProblem(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
  }

  public static HttpProblem busy() {
    return new HttpProblem(
        Kind.BUSY, "This instance is busy with other questions. Ask again in a moment.");
  }

  Kind kind() {
    return kind;
  }
}
