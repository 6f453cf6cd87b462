package org.dm1bridge.app.service.jobs;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.List;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.app.service.web.RequestFields;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.Sync;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.model.Conflict;
import org.dm1bridge.sync.model.JobRun;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** The sync jobs, as pages and for scripts. */
@Controller
class JobRoutes {
  private static final int RUNS = 50;
  private static final int CONFLICTS_ON_PAGE = 200;

  private final JobScheduler scheduler;
  private final Sync sync;

  JobRoutes(JobScheduler scheduler, Sync sync) {
    this.scheduler = scheduler;
    this.sync = sync;
  }

  @GetMapping("/jobs")
  String listPage(Model model) {
    model.addAttribute("jobs", list());
    return "jobs";
  }

  @GetMapping("/jobs/{name}")
  String jobPage(@PathVariable String name, Model model) {
    model
        .addAttribute("job", state(name))
        .addAttribute("runs", runs(name))
        .addAttribute("preview", scheduler.preview(scheduler.job(name)))
        .addAttribute("conflicts", conflicts(name).stream().limit(CONFLICTS_ON_PAGE).toList());
    return "job";
  }

  @PostMapping("/jobs/{name}/runs")
  String runFromPage(Principal user, @PathVariable String name, HttpServletRequest request) {
    start(user, name, request);
    return "redirect:/jobs/{name}";
  }

  @Operation(summary = "List the jobs, with their last and next run")
  @ResponseBody
  @GetMapping(path = "/api/jobs", produces = MediaType.APPLICATION_JSON_VALUE)
  List<JobStatus> list() {
    return scheduler.states();
  }

  @Operation(summary = "See how a job is doing")
  @ResponseBody
  @GetMapping(path = "/api/jobs/{name}", produces = MediaType.APPLICATION_JSON_VALUE)
  JobStatus state(@PathVariable String name) {
    return scheduler.state(scheduler.job(name));
  }

  @Operation(summary = "List a job's last 50 runs, the newest first")
  @ResponseBody
  @GetMapping(path = "/api/jobs/{name}/runs", produces = MediaType.APPLICATION_JSON_VALUE)
  List<JobRun> runs(@PathVariable String name) {
    return sync.history(scheduler.job(name), RUNS);
  }

  @Operation(summary = "List the values that were changed on both sides")
  @ResponseBody
  @GetMapping(path = "/api/jobs/{name}/conflicts", produces = MediaType.APPLICATION_JSON_VALUE)
  List<Conflict> conflicts(@PathVariable String name) {
    return sync.conflicts(scheduler.job(name));
  }

  @Operation(
      summary = "Run a job now",
      parameters =
          @Parameter(
              name = "dryRun",
              in = ParameterIn.QUERY,
              description = "true to change nothing"))
  @ResponseStatus(HttpStatus.ACCEPTED)
  @ResponseBody
  @PostMapping(path = "/api/jobs/{name}/runs", produces = MediaType.APPLICATION_JSON_VALUE)
  ResponseEntity<JobStatus> run(
      Principal user, @PathVariable String name, HttpServletRequest request) {
    if (request.getContentType() != null && request.getContentType().contains("json")) {
      throw new BridgeException(
          "bad-request", "A run takes no JSON. For a dry run, add ?dryRun=true to the address.");
    }
    start(user, name, request);
    return ResponseEntity.accepted()
        .location(
            ServletUriComponentsBuilder.fromContextPath(request)
                .path("/api/jobs/{name}")
                .build(name))
        .body(state(name));
  }

  private void start(Principal user, String name, HttpServletRequest request) {
    // A misspelt dry run must not become a real one.
    RequestFields fields = new RequestFields(request.getParameterMap(), List.of("dryRun"));
    Job job = scheduler.job(name);
    if (scheduler.state(job).busy()
        || !scheduler.submit(job, user.getName(), fields.isTrue("dryRun"))) {
      throw new Refusal(HttpStatus.CONFLICT, "job-running", "The job is already running.");
    }
  }
}
