package org.dm1bridge.app.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code bridge completion}. */
@Command(name = "completion", description = "Print a tab-completion script for bash and zsh.")
public final class CompletionCommand extends BridgeCommand.Subcommand {

  @Override
  public Integer call() {
    // picocli turns the shell's own completion off, which an INPUT that may also be a URL needs.
    stdout()
        .print(
            AutoComplete.bash(spec().root().name(), spec().root().commandLine())
                .replace("compopt +o default", "compopt -o default")
                // zsh has no compopt. Under eval this alias passes for one, but cannot be called.
                .replace("  alias compopt=complete\n", ""));
    return BridgeCommand.DONE;
  }
}
