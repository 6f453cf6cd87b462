package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It runs bash.")
class CompletionTest {
  /** {@code -o default} has the shell offer file names where the script offers nothing. */
  @ParameterizedTest
  @CsvSource({
    "bridge con,convert",
    "bridge convert in --to sd,sdtm",
    "bridge convert in --format bu,bundle",
    "bridge convert in --purpose se,secondary-research",
    "bridge convert in --date-order d,dmy",
    "bridge convert in --partial-dates f,first-day",
    "bridge sync --resolve s,source",
    "bridge convert sam,-o default"
  })
  void bashOffers(String typed, String offered, @TempDir Path temp)
      throws IOException, InterruptedException {
    Path script =
        Files.writeString(
            temp.resolve("complete.bash"),
            Cli.run("completion").out()
                + """

        compopt() { options="$*"; }
        COMP_LINE=$1 COMP_WORDS=($1)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_bridge
        echo "${COMPREPLY[*]:-$options}"
        """);

    Process bash =
        new ProcessBuilder("bash", script.toString(), typed).redirectErrorStream(true).start();

    assertThat(new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip())
        .isEqualTo(offered);
    assertThat(bash.waitFor()).isZero();
  }

  /** zsh calls a bash completion function with these options and variables. */
  @Test
  void zshOffersWithoutComplaint(@TempDir Path temp) throws IOException, InterruptedException {
    String script =
        """
        compdef() {}
        eval "$(cat "$1")"
        setopt ksh_arrays sh_word_split
        COMP_LINE='bridge convert in --le' COMP_WORDS=(bridge convert in --le) COMP_CWORD=3
        _complete_bridge
        echo "${COMPREPLY[*]}"
        """;
    Path completion = Files.writeString(temp.resolve("completion"), Cli.run("completion").out());

    Process zsh =
        new ProcessBuilder(
                Needs.program("zsh").toString(), "-fc", script, "zsh", completion.toString())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(zsh.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("--ledger")
        .doesNotContain("not found");
    assertThat(zsh.waitFor()).isZero();
  }
}
