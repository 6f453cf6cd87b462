package org.dm1bridge.app.service.security;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.settings.Accounts;
import org.dm1bridge.app.service.settings.Role;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.web.StyleSheets;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** The sign-in page, which also takes the link that is printed at the start. */
@Controller
class SignInPage {
  private static final String LINK_HOLDER = "link:owner";

  private final Accounts accounts;
  private final StyleSheets styles;
  private final AuditLog audit;

  SignInPage(ServiceSettings settings, StyleSheets styles, AuditLog audit) {
    this.accounts = settings.accounts();
    this.styles = styles;
    this.audit = audit;
  }

  @GetMapping("/login")
  String show(
      @RequestParam(required = false) @Nullable String token,
      HttpServletRequest request,
      HttpServletResponse response,
      Model model) {
    if (token == null) {
      model
          .addAttribute("style", styles.text())
          .addAttribute("link", accounts.linkToken() != null)
          .addAttribute("passwords", !accounts.users().isEmpty())
          .addAttribute("oidc", accounts.oidc() != null);
      return "login";
    }
    if (!accounts.isLinkToken(token)) {
      return "redirect:/login?stale";
    }
    // A new session, so that one planted beforehand gains nothing.
    request.getSession().invalidate();
    audit.done(LINK_HOLDER, "sign-in", "link", null, "");
    new HttpSessionSecurityContextRepository()
        .saveContext(AccessRules.actAs(LINK_HOLDER, List.of(Role.ADMIN)), request, response);
    return "redirect:/";
  }
}
