package org.virtloom.ui.cli;

import org.virtloom.connection.Diagnosis;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.text.Messages;
import picocli.CommandLine;

/** {@code virtloom check}. */
@CommandLine.Command(name = "check")
final class CheckCommand extends HostCommand {
    @Override
    int run(RootCommand root, ClientDefaults defaults, String chosen) {
        defaults.config().messages().forEach(root.terminal.err()::println);
        boolean passed = Diagnosis.run(
                        chosen,
                        defaults.config(),
                        uri -> new Endpoint(
                                uri, false, defaults.config(), root.environment, root.terminal.credentials()),
                        result -> {
                            root.terminal
                                    .out()
                                    .printf(
                                            "%-8s%-12s%s%n",
                                            result.passed()
                                                    ? Messages.get("diagnosis.passed")
                                                    : Messages.get("diagnosis.failed"),
                                            result.title(),
                                            Terminal.withoutLog(result.text()));
                            result.detail()
                                    .lines()
                                    .forEach(line -> root.terminal.out().println(" ".repeat(20) + line));
                        })
                .join();
        return passed ? 0 : RootCommand.FAILED;
    }
}
