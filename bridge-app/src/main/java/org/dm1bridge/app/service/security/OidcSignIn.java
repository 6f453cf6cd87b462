package org.dm1bridge.app.service.security;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.settings.Accounts;
import org.dm1bridge.app.service.settings.Role;
import org.dm1bridge.core.BridgeException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserRequest;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserService;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.SupplierClientRegistrationRepository;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.oidc.OidcUserInfo;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;

/** Signs users in at an OpenID Connect provider, and takes their roles from a claim. */
final class OidcSignIn {
  private final Accounts.Oidc provider;
  private final String baseUrl;
  private final AuditLog audit;
  private final OidcUserService users = new OidcUserService();

  OidcSignIn(Accounts.Oidc provider, @Nullable String url, AuditLog audit) {
    this.provider = provider;
    this.baseUrl = url == null ? "{baseUrl}" : url;
    this.audit = audit;
  }

  /** The provider is asked at the first sign-in, so that the jobs start even while it is down. */
  ClientRegistrationRepository registrations() {
    return new SupplierClientRegistrationRepository(
        () -> new InMemoryClientRegistrationRepository(discover()));
  }

  private ClientRegistration discover() {
    try {
      return ClientRegistrations.fromOidcIssuerLocation(provider.issuer())
          .registrationId("oidc")
          .clientId(provider.clientId())
          .clientSecret(provider.clientSecret())
          .scope("openid", "profile", "email")
          .redirectUri(baseUrl + "/login/oauth2/code/oidc")
          .build();
    } catch (RuntimeException e) {
      throw new BridgeException(
          "server-failed",
          "The sign-in provider "
              + provider.issuer()
              + " cannot be reached, or is not an OpenID Connect issuer.",
          e);
    }
  }

  OidcUser user(OidcUserRequest request) {
    OidcUser user = users.loadUser(request);
    Object name = user.getClaims().get(provider.nameClaim());
    if (name == null) {
      throw new OAuth2AuthenticationException("missing_name_claim");
    }
    Object claim = user.getClaims().get(provider.rolesClaim());
    if (claim == null) {
      claim = user.getClaims();
      for (String step : provider.rolesClaim().split("\\.", -1)) {
        claim = claim instanceof Map<?, ?> inner ? inner.get(step) : null;
      }
    }
    Collection<?> groups =
        claim instanceof Collection<?> several ? several : Collections.singleton(claim);
    List<Role> roles =
        provider.groups().entrySet().stream()
            .filter(role -> role.getValue().stream().anyMatch(groups::contains))
            .map(Map.Entry::getKey)
            .toList();
    String granted = roles.stream().map(Role::code).collect(Collectors.joining(", "));
    audit.done("oidc:" + name, "sign-in", "oidc", null, granted);
    return new DefaultOidcUser(
        AccessRules.authorities(roles),
        user.getIdToken(),
        new OidcUserInfo(Map.of("account", "oidc:" + name)),
        "account");
  }
}
