package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.model.text.InputException;
import picocli.CommandLine;

/** A command about one host. */
abstract class HostCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    @Nullable
    RootCommand parent;

    @CommandLine.Option(
            names = {"-c", "--connect"},
            paramLabel = "URI")
    @Nullable
    String target;

    @Override
    public final Integer call() throws InputException {
        RootCommand root = requireNonNull(parent);
        Logging.toTerminal(root.debug);
        ClientDefaults defaults = ClientDefaults.read(root.environment);
        return run(root, defaults, RootCommand.targetOrDefault(target == null ? root.target : target, defaults));
    }

    /** {@code chosen} is a URI or an alias. Returns the exit status. */
    abstract int run(RootCommand root, ClientDefaults defaults, String chosen) throws InputException;
}
