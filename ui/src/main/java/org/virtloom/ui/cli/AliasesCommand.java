package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.conf.ClientConfig;
import picocli.CommandLine;

/** {@code virtloom aliases}. */
@CommandLine.Command(name = "aliases")
final class AliasesCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    @Nullable
    RootCommand parent;

    @CommandLine.Option(names = "--config", paramLabel = "FILE")
    @Nullable
    Path file;

    @Override
    public Integer call() {
        RootCommand root = requireNonNull(parent);
        ClientConfig config = file == null ? ClientConfig.load(root.environment) : ClientConfig.read(file);
        config.messages().forEach(root.terminal.err()::println);
        config.aliases().forEach(alias -> root.terminal.out().println(alias.name() + "\t" + alias.uri()));
        return config.failure().isPresent() ? RootCommand.FAILED : 0;
    }
}
