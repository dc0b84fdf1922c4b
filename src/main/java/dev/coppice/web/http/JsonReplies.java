package dev.coppice.web.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.coppice.config.SetupException;
import dev.coppice.history.Diverged;
import dev.coppice.json.BadJson;
import dev.coppice.json.Json;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Unanswerable;
import dev.coppice.wire.Outage;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes answers and failures as JSON. */
public final class JsonReplies {
  public static final String JSON = "application/json";

  private static final Logger LOG = LoggerFactory.getLogger(JsonReplies.class);

  record Failure(HttpProblem.Kind reason, String message) {}

  private JsonReplies() {}

  /** Streams the value, so that a plan of a million ids is never held as text. */
  public static void json(Context context, Object value) throws IOException {
    Json.MAPPER.writeValue(context.contentType(JSON).outputStream(), value);
  }

  public static byte[] bytes(Object value) {
    try {
      return Json.MAPPER.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("cannot write a " + value.getClass(), e);
    }
  }

  public static void failure(Exception cause, Context context) {
    if (cause instanceof IOException) {
      LOG.debug("The client of {} went away.", context.path(), cause);
      context.status(HttpStatus.BAD_REQUEST);
      return;
    }
    HttpProblem problem = problem(cause, context);
    context.status(problem.kind().status);
    if (context.status() == HttpStatus.SERVICE_UNAVAILABLE) {
      context.header("Retry-After", "1");
    }
    context
        .contentType(JSON)
        .result(bytes(new Failure(problem.kind(), String.valueOf(problem.getMessage()))));
  }

  private static HttpProblem problem(Exception cause, Context context) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof HttpProblem problem) {
      return problem;
    }
    if (cause instanceof BadJson || cause instanceof Refusal) {
      return new HttpProblem(HttpProblem.Kind.BAD_REQUEST, message);
    }
    if (cause instanceof Unanswerable) {
      return new HttpProblem(HttpProblem.Kind.UNANSWERABLE, message);
    }
    if (cause instanceof Outage || cause instanceof SetupException) {
      return new HttpProblem(HttpProblem.Kind.UNAVAILABLE, message);
    }
    if (cause instanceof KafkaException) {
      return new HttpProblem(
          HttpProblem.Kind.UNAVAILABLE,
          "Kafka gave no usable answer (" + message + "). Check the brokers, and ask again.");
    }
    if (cause instanceof Diverged) {
      return new HttpProblem(
          HttpProblem.Kind.DIVERGED,
          "The network cannot be recomputed from its events. Run 'coppice audit'.\n" + message);
    }
    if (cause instanceof HttpResponseException routing) {
      return unrouted(routing, context);
    }
    LOG.error("Answering {} failed.", Text.quote(context.path()), cause);
    return new HttpProblem(
        HttpProblem.Kind.FAULT,
        "Coppice has a bug. Report it, with the trace in the service's log.");
  }

  private static HttpProblem unrouted(HttpResponseException routing, Context context) {
    String path = Text.quote(context.path());
    return routing.getStatus() == HttpStatus.METHOD_NOT_ALLOWED.getCode()
        ? new HttpProblem(
            HttpProblem.Kind.WRONG_METHOD,
            path
                + " does not take this method. Use POST for /api/events and /api/what-if, and GET for the rest.")
        : new HttpProblem(
            HttpProblem.Kind.NO_SUCH_ROUTE,
            "Nothing is served at " + path + ". Start from /api/networks, or see docs/http.md.");
  }
}
