package org.dm1bridge.app.service.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.security.Principal;
import java.util.List;
import org.dm1bridge.app.service.web.Downloads;
import org.dm1bridge.sync.AuditTrail;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.model.AuditEntry;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;

/** The audit trail, as a page and for scripts. */
@Controller
class AuditRoutes {
  private static final int PAGE = 50;
  private static final String NEWEST = "" + Long.MAX_VALUE;

  private final AuditTrail trail;
  private final AuditLog audit;

  AuditRoutes(Sync sync, AuditLog audit) {
    this.trail = sync.audit();
    this.audit = audit;
  }

  @GetMapping("/audit")
  String page(
      @RequestParam(defaultValue = NEWEST) long before,
      @RequestParam(defaultValue = "false") boolean verify,
      Model model) {
    List<AuditEntry> entries = entries(before);
    long oldest = entries.size() == PAGE ? entries.get(PAGE - 1).seq() : 1;
    model
        .addAttribute("entries", entries)
        .addAttribute("older", oldest > 1 ? oldest : null)
        .addAttribute("verification", verify ? trail.verify() : null);
    return "audit";
  }

  @Operation(summary = "List 50 entries of the audit trail before a number, the newest first")
  @ResponseBody
  @GetMapping(path = "/api/audit", produces = MediaType.APPLICATION_JSON_VALUE)
  List<AuditEntry> entries(@RequestParam(defaultValue = NEWEST) long before) {
    return trail.newest(before, PAGE);
  }

  @Operation(summary = "Check the audit trail's hash chain")
  @ResponseBody
  @GetMapping(path = "/api/audit/verification", produces = MediaType.APPLICATION_JSON_VALUE)
  AuditTrail.Verification verify() {
    return trail.verify();
  }

  @Operation(summary = "Export the audit trail as DM1 AuditEvents in NDJSON")
  @GetMapping("/api/audit/events")
  void export(Principal user, HttpServletResponse response) throws IOException {
    audit.done(user.getName(), "download", "audit trail", null, "");
    Writer out =
        new OutputStreamWriter(
            Downloads.start(response, "AuditEvent.ndjson", "application/fhir+ndjson"), UTF_8);
    trail.export(out);
    out.flush();
  }
}
