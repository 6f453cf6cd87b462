package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.client.WireMock;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.util.UriComponentsBuilder;

class AccessTest {
  private static final SharedService SERVICE = SharedService.shared();

  private record Route(String method, String path) {}

  /** Every route that the service has, so that a new one is walked too. */
  private static List<Route> routes() {
    List<Route> routes = new ArrayList<>();
    SERVICE
        .running()
        .context()
        .getBeansOfType(RequestMappingInfoHandlerMapping.class)
        .values()
        .forEach(
            mapping ->
                mapping
                    .getHandlerMethods()
                    .keySet()
                    .forEach(
                        info ->
                            info.getPatternValues()
                                .forEach(
                                    pattern -> {
                                      Set<RequestMethod> methods =
                                          info.getMethodsCondition().getMethods();
                                      (methods.isEmpty()
                                              ? Set.of(RequestMethod.GET, RequestMethod.POST)
                                              : methods)
                                          .forEach(
                                              method ->
                                                  routes.add(
                                                      new Route(
                                                          method.name(),
                                                          pattern
                                                              .replaceAll(
                                                                  "\\{\\w+:(?:\\[(.)])?(\\w+)[^}]*}",
                                                                  "$1$2")
                                                              .replaceAll(
                                                                  "\\{[^}]*}|\\*\\*", "x"))));
                                    })));
    routes.addAll(
        List.of(new Route("GET", "/assets/service.css"), new Route("GET", "/no-such-page")));
    assertThat(routes)
        .hasSizeGreaterThan(35)
        .contains(
            new Route("GET", "/v3/api-docs"),
            new Route("GET", "/actuator/prometheus"),
            new Route("POST", "/fhir"));
    return routes;
  }

  @Test
  void onlyHealthAndTheSignInPageAreOpen() throws Exception {
    ServiceClient stranger = SERVICE.withKey(null);
    Set<Route> open = new HashSet<>();
    for (Route route : routes()) {
      ServiceClient.Reply reply = stranger.send(route.method(), route.path());
      if (reply.status() != 401
          && !(reply.status() == 302 && reply.header("Location").equals("/login"))) {
        open.add(route);
      }
      assertThat(SERVICE.withKey("not the key").send(route.method(), route.path()).status())
          .as("%s", route)
          .isEqualTo(401);
    }

    assertThat(open)
        .containsExactlyInAnyOrder(
            new Route("GET", "/login"), new Route("GET", "/actuator/health"));
    assertThat(stranger.get("/actuator/health").json().properties())
        .extracting(Map.Entry::getKey)
        .containsExactly("status");
    assertThat(
            stranger.upload("/api/conversions", Map.of("a.csv", new byte[1]), "to=fhir").status())
        .isEqualTo(401);
  }

  @Test
  void eachRoleIsRefusedExactlyWhatIsNotItsOwn() throws Exception {
    String adminsOnly = "(/api)?/audit.*|/actuator(?!/health$).*";
    Map<String, String> forbidden =
        Map.of(
            "coordinator", adminsOnly + "|/fhir/(Patient|Encounter).*",
            "statistician", adminsOnly + "|(/api)?/jobs.*|/fhir/?",
            "admin", "nothing");
    for (Map.Entry<String, String> role : forbidden.entrySet()) {
      ServiceClient caller = SERVICE.as(role.getKey());
      for (Route route : routes()) {
        assertThat(caller.send(route.method(), route.path()).status() == 403)
            .as("%s: %s", role.getKey(), route)
            .isEqualTo(route.path().matches(role.getValue()));
      }
    }
  }

  /** A route is sent each kind of body, so that one of them gets as far as its handler. */
  @Test
  void everyRouteOfAProjectTellsAStrangerThatThereIsNone() throws Exception {
    ServiceClient owner = SERVICE.as("coordinator");
    Map<String, byte[]> files = Map.of("study.yaml", "id: SECRET\n".getBytes(UTF_8));
    String address = "/projects/" + owner.upload("/api/projects", files).json().path("id").asText();
    String before = owner.get("/api" + address).text();
    List<Route> routes =
        routes().stream().filter(route -> route.path().matches("(/api)?/projects/x.*")).toList();
    assertThat(routes)
        .hasSizeGreaterThan(20)
        .contains(new Route("GET", "/projects/x"), new Route("PUT", "/api/projects/x/files/x"));

    ServiceClient admin = SERVICE.as("admin").ifMatch(1);
    for (Route route : routes) {
      String path =
          route.path().replace("/projects/x", address).replaceAll("/x\\b", "/1") + "?version=1";
      List<ServiceClient.Reply> replies =
          List.of(
              admin.send(route.method(), path, "application/x-www-form-urlencoded", new byte[0]),
              admin.send(route.method(), path, "application/json", "{}".getBytes(UTF_8)),
              admin.upload(route.method(), path, files));
      assertThat(replies)
          .as("%s", route)
          .allMatch(reply -> reply.status() == 404 || reply.status() == 415)
          .anyMatch(reply -> reply.text().contains("You have no such project"));
    }
    assertThat(owner.get("/api" + address).text()).isEqualTo(before).contains("study.yaml");
    assertThat(admin.get("/projects").text() + admin.get("/api/projects").text())
        .doesNotContain(address.substring("/projects/".length()));
    assertThat(
            admin
                .upload("/api/validations", files, address.replace("/projects/", "project="))
                .status())
        .isEqualTo(404);
  }

  @Test
  void aProvidersUserHasTheRolesOfItsClaimAndNoOthers() throws Exception {
    RSAKey key = new RSAKeyGenerator(2048).keyID("k").generate();
    ServiceClient member = signInAtProvider(key, "registry-team");
    ServiceClient outsider = signInAtProvider(key, "admin");

    assertThat(member.get("/jobs").text()).contains("oidc:someone", "Sync jobs");
    assertThat(member.get("/audit").status()).isEqualTo(403);
    for (Route route : routes()) {
      if (!route.path().matches("/login|/actuator/health")) {
        assertThat(outsider.send(route.method(), route.path()).status())
            .as("%s", route)
            .isEqualTo(403);
      }
    }
  }

  private static ServiceClient signInAtProvider(RSAKey key, String group) throws Exception {
    String issuer = SERVICE.provider().baseUrl();
    SERVICE
        .provider()
        .stubFor(
            WireMock.get("/.well-known/openid-configuration")
                .willReturn(
                    WireMock.okJson(
                        """
        {"issuer": "@", "authorization_endpoint": "@/authorize", "token_endpoint": "@/token", "jwks_uri": "@/keys",
         "subject_types_supported": ["public"], "id_token_signing_alg_values_supported": ["RS256"]}"""
                            .replace("@", issuer))));
    SERVICE
        .provider()
        .stubFor(WireMock.get("/keys").willReturn(WireMock.okJson(new JWKSet(key).toString())));
    ServiceClient browser = SERVICE.withKey(null);
    Map<String, String> query =
        UriComponentsBuilder.fromUriString(
                browser.get("/oauth2/authorization/oidc").header("Location"))
            .build()
            .getQueryParams()
            .toSingleValueMap();
    SignedJWT token =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("k").build(),
            JWTClaimsSet.parse(
                Map.of(
                    "iss",
                    issuer,
                    "sub",
                    "someone",
                    "aud",
                    "bridge",
                    "nonce",
                    URLDecoder.decode(query.get("nonce"), UTF_8),
                    "realm",
                    Map.of("groups", List.of(group)),
                    "iat",
                    Instant.now().getEpochSecond(),
                    "exp",
                    Instant.now().getEpochSecond() + 600)));
    token.sign(new RSASSASigner(key));
    SERVICE
        .provider()
        .stubFor(
            WireMock.post("/token")
                .willReturn(
                    WireMock.okJson(
                        "{\"access_token\": \"a\", \"token_type\": \"Bearer\", \"id_token\": \""
                            + token.serialize()
                            + "\"}")));
    assertThat(
            browser
                .get("/login/oauth2/code/oidc?code=c&state=" + query.get("state"))
                .header("Location"))
        .isEqualTo("/");
    return browser;
  }

  @Test
  void aSignedInBrowserNeedsTheFormsTokenToChangeAnything() throws Exception {
    ServiceClient browser = SERVICE.withKey(null);
    ServiceClient.Reply signedIn = browser.signIn("registry", SharedService.PASSWORD);

    assertThat(signedIn.header("Set-Cookie")).contains("HttpOnly", "SameSite=Lax");
    assertThat(browser.get("/").header("Content-Security-Policy"))
        .contains("default-src 'none'")
        .doesNotContain("unsafe");
    assertThat(browser.form("/conversions/sample", "").status()).isEqualTo(403);
    assertThat(browser.send("POST", "/api/jobs/snapshot/runs").status()).isEqualTo(403);
    assertThat(
            browser
                .form("/logout", "_csrf=" + browser.find("/", "name=\"_csrf\" value=\"([^\"]+)"))
                .status())
        .isEqualTo(302);
    assertThat(browser.get("/").header("Location")).isEqualTo("/login");
  }

  @Test
  void tenWrongPasswordsLockAUserOut() throws Exception {
    ServiceClient browser = SERVICE.withKey(null);
    for (int i = 0; i < 10; i++) {
      assertThat(browser.signIn("forgetful", "wrong").header("Location"))
          .isEqualTo("/login?failed");
    }

    assertThat(browser.signIn("forgetful", SharedService.PASSWORD).header("Location"))
        .isEqualTo("/login?locked");
  }

  @Test
  void aServiceWithUsersAcceptsNoSignInLink() throws Exception {
    assertThat(SERVICE.running().signInLink()).isNull();
    assertThat(SERVICE.withKey(null).get("/login?token=").header("Location"))
        .isEqualTo("/login?stale");
  }
}
