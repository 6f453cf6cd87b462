package org.dm1bridge.app.service.convert;

import java.io.IOException;
import java.security.Principal;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.preview.CellTrace;
import org.dm1bridge.app.service.preview.ResultSheets;
import org.dm1bridge.app.service.preview.Sheet;
import org.dm1bridge.app.service.preview.SheetPage;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;

/** A result's datasets, and the origin of each cell. */
@Controller
class DataPages {
  private final TaskStore store;
  private final ProjectStore projects;
  private final AuditLog audit;
  private final MappingFiles mappings;

  DataPages(TaskStore store, ProjectStore projects, AuditLog audit, ServiceSettings settings) {
    this.store = store;
    this.projects = projects;
    this.audit = audit;
    mappings = new MappingFiles(settings.mappings());
  }

  @GetMapping("/conversions/{id}/data")
  String show(
      Principal user,
      @PathVariable String id,
      @RequestParam(defaultValue = "") String set,
      @RequestParam(defaultValue = "") String q,
      @RequestParam(defaultValue = "0") long after,
      @RequestParam(defaultValue = "0") long row,
      @RequestParam(defaultValue = "") String column,
      Model model)
      throws IOException {
    Task task = store.finished(user, id);
    TaskOptions choices = task.choices();
    if (choices == null || choices.to() == null || choices.format() == null || !task.hasData()) {
      throw Refusal.notFound("There is a report but no data.");
    }
    ResultSheets sheets =
        new ResultSheets(store.output(id), choices.to(), choices.format(), mappings);
    model
        .addAttribute("task", task)
        .addAttribute("project", projects.find(user, task.project()))
        .addAttribute("expires", store.expiry(task))
        .addAttribute("names", sheets.names());
    if (!sheets.names().isEmpty()) {
      String name = set.isEmpty() ? sheets.names().get(0) : set;
      Sheet sheet = sheets.open(name);
      audit.done(user.getName(), "view", "conversion " + id, task.purpose(), "dataset " + name);
      model
          .addAttribute("set", name)
          .addAttribute("q", q)
          .addAttribute("subject", sheet.subjectColumn())
          .addAttribute("after", after)
          .addAttribute("excerpt", SheetPage.of(sheet, after, q))
          .addAttribute(
              "trace",
              row == 0
                  ? null
                  : CellTrace.of(sheet, row, column, store.report(id).resolve("ledger.csv")));
    }
    return "data";
  }
}
