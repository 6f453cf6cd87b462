package org.dm1bridge.app.service.convert;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.web.Downloads;
import org.dm1bridge.app.service.web.Refusal;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Downloads of a conversion's report and data, for scripts and for the pages. */
@RestController
@RequestMapping("/api")
class ResultApi {
  private static final Map<String, String> REPORT_FILES =
      Map.of(
          "index.html",
          "text/html;charset=UTF-8",
          "report.json",
          MediaType.APPLICATION_JSON_VALUE,
          "findings.csv",
          "text/csv;charset=UTF-8",
          "ledger.csv",
          "text/csv;charset=UTF-8");

  private final TaskStore store;
  private final AuditLog audit;

  ResultApi(TaskStore store, AuditLog audit) {
    this.store = store;
    this.audit = audit;
  }

  @Operation(summary = "Get report.json")
  @GetMapping("/conversions/{id}/report")
  void report(Principal user, @PathVariable String id, HttpServletResponse response)
      throws IOException {
    reportFile(user, id, "report.json", response);
  }

  @Operation(summary = "Get the report's index.html, findings.csv or ledger.csv")
  @GetMapping("/conversions/{id}/report/{name}")
  void reportFile(
      Principal user,
      @PathVariable String id,
      @PathVariable String name,
      HttpServletResponse response)
      throws IOException {
    Task task = store.finished(user, id);
    String type = REPORT_FILES.get(name);
    if (type == null || !Files.exists(store.report(id).resolve(name))) {
      throw Refusal.notFound(
          "The report has no such file. A ledger is written only with ledger=true.");
    }
    audit.done(user.getName(), "download", "conversion " + id, task.purpose(), "report: " + name);
    Files.copy(
        store.report(id).resolve(name),
        Downloads.start(response, name.equals("index.html") ? "report.html" : name, type));
  }

  @Operation(summary = "Get the data as a zip, without the report")
  @GetMapping("/conversions/{id}/result")
  void result(Principal user, @PathVariable String id, HttpServletResponse response)
      throws IOException {
    Task task = store.finished(user, id);
    if (!task.hasData()) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "not-found",
          "There is a report but no data, as after a validation, or a strict conversion with errors.");
    }
    Path folder = store.output(id);
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder)) {
      files =
          all.filter(Files::isRegularFile)
              .filter(file -> !file.startsWith(store.report(id)))
              .sorted()
              .toList();
    }
    audit.done(
        user.getName(), "download", "conversion " + id, task.purpose(), "data: " + task.target());
    // Closed only on success: with its directory, a zip that was cut short would look whole.
    String name = task.target() + "-" + id.substring(0, 8) + ".zip";
    ZipOutputStream zip = new ZipOutputStream(Downloads.start(response, name, "application/zip"));
    for (Path file : files) {
      ZipEntry entry =
          new ZipEntry(folder.relativize(file).toString().replace(File.separatorChar, '/'));
      entry.setTime(task.changed().toEpochMilli());
      zip.putNextEntry(entry);
      Files.copy(file, zip);
    }
    zip.close();
  }
}
