package org.dm1bridge.app.service.web;

import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.dm1bridge.app.service.settings.Role;
import org.dm1bridge.core.spi.io.InputLimits;
import org.jspecify.annotations.Nullable;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ModelAttribute;

/** What every page's template can use. */
@ControllerAdvice
public class PageModel {
  /** The signed-in user, and which parts of the menu are theirs. */
  public record Visitor(String name, boolean jobs, boolean audit) {}

  /** Formats times and numbers alike on all pages. */
  public static final class Formats {
    private static final DateTimeFormatter TIME =
        DateTimeFormatter.ofPattern("d MMM uuuu, HH:mm z", Locale.ENGLISH);

    public String time(@Nullable Instant time) {
      return time == null ? "–" : TIME.format(time.atZone(ZoneId.systemDefault()));
    }

    public String number(long number) {
      return InputLimits.spelt(number);
    }

    public String counted(long count, String one, String several) {
      return number(count) + " " + (count == 1 ? one : several);
    }
  }

  @ModelAttribute
  void add(HttpServletRequest request, Model model) {
    Principal user = request.getUserPrincipal();
    boolean admin = request.isUserInRole(Role.ADMIN.name());
    model.addAttribute(
        "me",
        user == null
            ? null
            : new Visitor(
                user.getName(), admin || request.isUserInRole(Role.COORDINATOR.name()), admin));
    model.addAttribute("spell", new Formats());
  }
}
