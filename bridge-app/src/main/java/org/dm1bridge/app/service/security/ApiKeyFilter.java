package org.dm1bridge.app.service.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.dm1bridge.app.service.settings.Accounts;
import org.dm1bridge.app.service.web.Refusal;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.filter.OncePerRequestFilter;

/** Signs a script in for one request, by its bearer key. */
final class ApiKeyFilter extends OncePerRequestFilter {
  private static final String SCHEME = "Bearer ";

  private final List<Accounts.Key> keys;

  ApiKeyFilter(List<Accounts.Key> keys) {
    this.keys = keys;
  }

  static boolean isOffered(HttpServletRequest request) {
    String header = request.getHeader(HttpHeaders.AUTHORIZATION);
    return header != null && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length());
  }

  static void refuse(HttpServletResponse response, String why) throws IOException {
    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
    new Refusal(HttpStatus.UNAUTHORIZED, "not-signed-in", why).send(response);
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    if (isOffered(request)) {
      String offered =
          request.getHeader(HttpHeaders.AUTHORIZATION).substring(SCHEME.length()).strip();
      Optional<Accounts.Key> key =
          keys.stream().filter(known -> known.matches(offered)).findFirst();
      if (key.isEmpty()) {
        refuse(response, "The API key is not known to this service.");
        return;
      }
      AccessRules.actAs(key.get().name(), key.get().roles());
    }
    chain.doFilter(request, response);
  }
}
