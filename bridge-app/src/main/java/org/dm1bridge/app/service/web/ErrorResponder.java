package org.dm1bridge.app.service.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dm1bridge.app.service.log.OperatorLog;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.servlet.ModelAndView;

/**
 * Gives every error the form that its sender expects: a page, an RFC 9457 problem or an
 * OperationOutcome.
 */
@Controller
@ControllerAdvice
public class ErrorResponder implements ErrorController {
  private static final Pattern FOR_SCRIPTS = Pattern.compile("/(api|fhir|actuator|v3)(/.*)?");
  private static final String RETRY_SECONDS = "30";

  private final OperatorLog log;
  private final ServiceSettings settings;

  ErrorResponder(OperatorLog log, ServiceSettings settings) {
    this.log = log;
    this.settings = settings;
  }

  /** Whether a path is called by programs, which cannot use a sign-in page. */
  public static boolean isForScripts(String path) {
    return FOR_SCRIPTS.matcher(path).matches();
  }

  @ExceptionHandler
  void failed(Exception failure, HttpServletResponse response) throws Exception {
    if (response.isCommitted()) {
      // The container then breaks the connection, so that half a download never looks whole.
      throw failure;
    }
    if (failure instanceof Refusal refusal) {
      refusal.send(response);
    } else if (failure instanceof BridgeException) {
      response.sendError(HttpStatus.BAD_REQUEST.value(), failure.getMessage());
    } else if (failure instanceof MaxUploadSizeExceededException) {
      response.sendError(
          HttpStatus.CONTENT_TOO_LARGE.value(),
          settings.capacity().tooLarge() + " More than 1,000 files must be zipped too.");
    } else if (failure instanceof MultipartException || failure instanceof TypeMismatchException) {
      response.sendError(
          HttpStatus.BAD_REQUEST.value(), "The request is malformed, or did not arrive whole.");
    } else if (failure instanceof ErrorResponse known) {
      known
          .getHeaders()
          .forEach((name, values) -> response.setHeader(name, String.join(", ", values)));
      response.sendError(
          known.getStatusCode().value(),
          known.getStatusCode().value() == 404
              ? "There is nothing at this address."
              : known.getBody().getDetail());
    } else {
      response.sendError(HttpStatus.INTERNAL_SERVER_ERROR.value(), log.explain(failure));
    }
  }

  @RequestMapping("/error")
  @Nullable ModelAndView show(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    HttpStatus status =
        request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code
            ? HttpStatus.valueOf(code)
            : HttpStatus.NOT_FOUND;
    String path =
        Objects.toString(request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI), "/error");
    String message = Objects.toString(request.getAttribute(RequestDispatcher.ERROR_MESSAGE), "");
    String detail =
        request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable failure
            ? status.is5xxServerError() ? log.explain(failure) : "The request is malformed."
            : message.isEmpty() ? status.getReasonPhrase() + "." : message;
    response.setStatus(status.value());
    if (status == HttpStatus.TOO_MANY_REQUESTS) {
      response.setHeader(HttpHeaders.RETRY_AFTER, RETRY_SECONDS);
    }
    if (!isForScripts(path)) {
      return new ModelAndView(
          "error", Map.of("title", status.getReasonPhrase(), "detail", detail), status);
    }
    if (path.startsWith("/fhir")) {
      OperationOutcome outcome = new OperationOutcome();
      outcome
          .addIssue()
          .setSeverity(OperationOutcome.IssueSeverity.ERROR)
          .setCode(issueType(status))
          .setDiagnostics(detail);
      write(
          response,
          "application/fhir+json",
          Fhir.context().newJsonParser().encodeResourceToString(outcome));
    } else {
      write(
          response,
          MediaType.APPLICATION_PROBLEM_JSON_VALUE,
          JsonNodeFactory.instance
              .objectNode()
              .put("type", "about:blank")
              .put("title", status.getReasonPhrase())
              .put("status", status.value())
              .put("detail", detail)
              .put("instance", path)
              .toString());
    }
    return null;
  }

  private static OperationOutcome.IssueType issueType(HttpStatus status) {
    return switch (status) {
      case UNAUTHORIZED -> OperationOutcome.IssueType.LOGIN;
      case FORBIDDEN -> OperationOutcome.IssueType.FORBIDDEN;
      case NOT_FOUND -> OperationOutcome.IssueType.NOTFOUND;
      case CONTENT_TOO_LARGE -> OperationOutcome.IssueType.TOOLONG;
      case TOO_MANY_REQUESTS -> OperationOutcome.IssueType.THROTTLED;
      case NOT_IMPLEMENTED -> OperationOutcome.IssueType.NOTSUPPORTED;
      default ->
          status.is5xxServerError()
              ? OperationOutcome.IssueType.EXCEPTION
              : OperationOutcome.IssueType.INVALID;
    };
  }

  private static void write(HttpServletResponse response, String type, String body)
      throws IOException {
    response.setContentType(type);
    response.getOutputStream().write(body.getBytes(UTF_8));
  }
}
