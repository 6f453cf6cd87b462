package org.dm1bridge.app.service.security;

import static org.dm1bridge.app.service.settings.Role.ADMIN;
import static org.dm1bridge.app.service.settings.Role.COORDINATOR;
import static org.dm1bridge.app.service.settings.Role.STATISTICIAN;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.convert.TaskQueue;
import org.dm1bridge.app.service.settings.Accounts;
import org.dm1bridge.app.service.settings.Role;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.app.service.web.ErrorResponder;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.app.service.web.StyleSheets;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.oauth2.client.web.HttpSessionOAuth2AuthorizedClientRepository;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.csrf.CsrfException;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter.ReferrerPolicy;

/** Who may call what. A route that is not named here needs a role, any role. */
@Configuration(proxyBeanMethods = false)
class AccessRules {
  @Bean
  SecurityFilterChain rules(
      HttpSecurity http,
      ServiceSettings settings,
      StyleSheets styles,
      AuditLog audit,
      TaskQueue queue,
      ServiceFolder folder,
      FileRemover remover) {
    Accounts accounts = settings.accounts();
    AuthenticationEntryPoint signIn = AccessRules::askToSignIn;
    String contentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' "
            + styles.policySource()
            + "; img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
    http.authorizeHttpRequests(
            rules ->
                rules
                    .dispatcherTypeMatchers(DispatcherType.ERROR)
                    .permitAll()
                    .requestMatchers("/login", "/actuator/health")
                    .permitAll()
                    .requestMatchers("/audit/**", "/api/audit/**", "/actuator/**")
                    .hasRole(ADMIN.name())
                    .requestMatchers("/jobs/**", "/api/jobs/**", "/fhir", "/fhir/")
                    .hasAnyRole(COORDINATOR.name(), ADMIN.name())
                    .requestMatchers("/fhir/Patient/**", "/fhir/Encounter/**")
                    .hasAnyRole(STATISTICIAN.name(), ADMIN.name())
                    .anyRequest()
                    .hasAnyRole(COORDINATOR.name(), STATISTICIAN.name(), ADMIN.name()))
        .addFilterBefore(new ApiKeyFilter(accounts.keys()), CsrfFilter.class)
        .addFilterBefore(
            new UploadFilter(settings.capacity(), queue, folder, remover, signIn), CsrfFilter.class)
        // A browser never adds a key by itself, and ApiKeys refuses a wrong one.
        .csrf(csrf -> csrf.ignoringRequestMatchers(ApiKeyFilter::isOffered))
        .requestCache(cache -> cache.disable())
        .logout(logout -> logout.logoutSuccessUrl("/login?out"))
        .exceptionHandling(
            refusals ->
                refusals
                    .authenticationEntryPoint(signIn)
                    .accessDeniedHandler(
                        (request, response, denial) -> deny(request, response, denial, audit)))
        .headers(
            headers ->
                headers
                    .referrerPolicy(referrer -> referrer.policy(ReferrerPolicy.SAME_ORIGIN))
                    .contentSecurityPolicy(policy -> policy.policyDirectives(contentPolicy)));
    if (!accounts.users().isEmpty()) {
      http.authenticationProvider(new PasswordAuthenticator(accounts.users(), audit))
          .formLogin(
              form ->
                  form.loginPage("/login")
                      .defaultSuccessUrl("/", true)
                      .failureHandler(
                          (request, response, failure) ->
                              response.sendRedirect(
                                  failure instanceof LockedException
                                      ? "/login?locked"
                                      : "/login?failed")));
    }
    Accounts.Oidc provider = accounts.oidc();
    if (provider != null) {
      OidcSignIn oidc = new OidcSignIn(provider, settings.listener().url(), audit);
      http.oauth2Login(
          login ->
              login
                  .loginPage("/login")
                  .defaultSuccessUrl("/", true)
                  .failureUrl("/login?failed")
                  .clientRegistrationRepository(oidc.registrations())
                  .authorizedClientRepository(new HttpSessionOAuth2AuthorizedClientRepository())
                  .userInfoEndpoint(user -> user.oidcUserService(oidc::user)));
    }
    return http.build();
  }

  private static void deny(
      HttpServletRequest request, HttpServletResponse response, Exception denial, AuditLog audit)
      throws IOException {
    Authentication user = SecurityContextHolder.getContext().getAuthentication();
    if (user == null) {
      askToSignIn(request, response, null);
      return;
    }
    String why = "The form is out of date. Go back, reload the page and try again.";
    if (!(denial instanceof CsrfException)) {
      why = "Your role does not allow this. The service's operator can change that.";
      String object = request.getMethod() + " " + withoutSubject(request.getRequestURI());
      audit.refused(user.getName(), "access", object, null, "the role does not allow it");
    }
    new Refusal(HttpStatus.FORBIDDEN, "forbidden", why).send(response);
  }

  private static void askToSignIn(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable AuthenticationException cause)
      throws IOException {
    if (ErrorResponder.isForScripts(request.getRequestURI())) {
      ApiKeyFilter.refuse(
          response,
          "Send an API key, as \"Authorization: Bearer KEY\". The service takes the key from BRIDGE_API_KEY.");
    } else {
      response.sendRedirect("/login");
    }
  }

  /** A FHIR id may be a hospital's, so it is not recorded. */
  private static String withoutSubject(String path) {
    return path.replaceFirst("^(/fhir/[^/]+)/.*", "$1");
  }

  static List<GrantedAuthority> authorities(Collection<Role> roles) {
    return AuthorityUtils.createAuthorityList(
        roles.stream().map(role -> "ROLE_" + role.name()).toList());
  }

  /** Makes the current request a user's. */
  static SecurityContext actAs(String name, List<Role> roles) {
    SecurityContext context =
        new SecurityContextImpl(
            UsernamePasswordAuthenticationToken.authenticated(name, null, authorities(roles)));
    SecurityContextHolder.setContext(context);
    return context;
  }
}
