package org.dm1bridge.app.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.YamlNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {prot: 80}                                             | Did you mean "port"
      {port: 70000}                                          | from 0 to 65535
      {workers: 0}                                           | at least 1
      {url: "https://example.org/bridge"}                    | without a path
      {users: [{name: a, passwordEnv: SECRET}]}              | needs roles
      {users: [{name: a, passwordEnv: SECRET, roles: root}]} | coordinator, statistician, admin
      {users: [{name: a, passwordHash: hunter2, roles: admin}]} | bcrypt
      {users: [{name: a, passwordEnv: hunter2, roles: admin}]} | is not set
      {users: [{name: "key:default", passwordEnv: SECRET, roles: admin}]} | letters, digits
      {apiKeys: [{name: default, keyEnv: SECRET, roles: admin}]} | is taken
      {oidc: {issuer: "http://sso.example.org"}}             | https
      {mappings: nowhere}                                    | no such file or folder
      """)
  void aMistakeIsNamedWithoutQuotingASecret(String service, String message) throws IOException {
    assertThatThrownBy(() -> read(service))
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void warnsOfPlainHttpBeyondThisMachine() throws IOException {
    assertThat(read("{}").listener().address().isLoopbackAddress()).isTrue();
    assertThat(read("{}").warnings()).isEmpty();
    assertThat(read("{address: 0.0.0.0}").warnings())
        .singleElement()
        .asString()
        .contains("plain http");
    assertThat(read("{address: 0.0.0.0, url: \"https://bridge.example.org\"}").warnings())
        .isEmpty();
  }

  private ServiceSettings read(String service) throws IOException {
    Path file = Files.writeString(folder.resolve("jobs.yaml"), service);
    return ServiceSettings.read(
        YamlNode.read(InputFile.of(file)), file, null, Map.of("SECRET", "hunter2"));
  }
}
