package dev.coppice.web;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.coppice.audit.Diverged;
import dev.coppice.json.BadJson;
import dev.coppice.network.Refusal;
import dev.coppice.network.Text;
import dev.coppice.planning.Unanswerable;
import dev.coppice.wire.Outage;
import dev.coppice.wire.SetupException;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes answers and failures as JSON. */
final class Replies {
  static final String JSON = "application/json";

  private static final Logger LOG = LoggerFactory.getLogger(Replies.class);
  private static final ObjectMapper MAPPER =
      new ObjectMapper().disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

  record Failure(Problem.Kind reason, String message) {}

  private Replies() {}

  /** Streams the value, so that a plan of a million ids is never held as text. */
  static void json(Context context, Object value) throws IOException {
    MAPPER.writeValue(context.contentType(JSON).outputStream(), value);
  }

  static byte[] bytes(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("cannot write a " + value.getClass(), e);
    }
  }

  static void failure(Exception cause, Context context) {
    if (cause instanceof IOException) {
      LOG.debug("The client of {} went away.", context.path(), cause);
      context.status(HttpStatus.BAD_REQUEST);
      return;
    }
    Problem problem = problem(cause, context);
    context.status(problem.kind().status);
    if (context.status() == HttpStatus.SERVICE_UNAVAILABLE) {
      context.header("Retry-After", "1");
    }
    context
        .contentType(JSON)
        .result(bytes(new Failure(problem.kind(), String.valueOf(problem.getMessage()))));
  }

  private static Problem problem(Exception cause, Context context) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof Problem problem) {
      return problem;
    }
    if (cause instanceof BadJson || cause instanceof Refusal) {
      return new Problem(Problem.Kind.BAD_REQUEST, message);
    }
    if (cause instanceof Unanswerable) {
      return new Problem(Problem.Kind.UNANSWERABLE, message);
    }
    if (cause instanceof Outage || cause instanceof SetupException) {
      return new Problem(Problem.Kind.UNAVAILABLE, message);
    }
    if (cause instanceof KafkaException) {
      return new Problem(
          Problem.Kind.UNAVAILABLE,
          "Kafka gave no usable answer (" + message + "). Check the brokers, and ask again.");
    }
    if (cause instanceof Diverged) {
      return new Problem(
          Problem.Kind.DIVERGED,
          "The network cannot be recomputed from its events. Run 'coppice audit'.\n" + message);
    }
    if (cause instanceof HttpResponseException routing) {
      return unrouted(routing, context);
    }
    LOG.error("Answering {} failed.", Text.quote(context.path()), cause);
    return new Problem(
        Problem.Kind.FAULT, "Coppice has a bug. Report it, with the trace in the service's log.");
  }

  private static Problem unrouted(HttpResponseException routing, Context context) {
    String path = Text.quote(context.path());
    return routing.getStatus() == HttpStatus.METHOD_NOT_ALLOWED.getCode()
        ? new Problem(
            Problem.Kind.WRONG_METHOD,
            path + " does not take this method. Use POST for /api/what-if, and GET for the rest.")
        : new Problem(
            Problem.Kind.NO_SUCH_ROUTE,
            "Nothing is served at " + path + ". Start from /api/networks, or see docs/http.md.");
  }
}
