package org.dm1bridge.app.service.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.core.spi.finding.RemedyPage;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;

/** Where a report's advice leads: to its project's pages, or else to making a project. */
record RemedyAddresses(Task task, @Nullable Project project) {
  String of(RemedyPage page, String anchor) {
    if (page == RemedyPage.OPTIONS) {
      return "/conversions/" + task.id() + "#again";
    }
    if (project == null) {
      return "/conversions/" + task.id() + "/project";
    }
    String encoded = UriUtils.encode(anchor, UTF_8);
    String start =
        switch (page) {
          case MAP -> "?field=";
          case PRIVACY -> "#field-";
          default -> "#";
        };
    return page == RemedyPage.DICTIONARY
        ? project.address() + "#export"
        : project.address() + "/" + page.code() + (anchor.isEmpty() ? "" : start + encoded);
  }
}
