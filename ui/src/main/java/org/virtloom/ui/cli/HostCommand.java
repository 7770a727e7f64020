package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.InputException;
import org.virtloom.ui.fleet.Surroundings;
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
        Surroundings surroundings = Surroundings.read(root.environment);
        return run(
                root, surroundings, RootCommand.targetOrDefault(target == null ? root.target : target, surroundings));
    }

    /** {@code chosen} is a URI or an alias. Returns the exit status. */
    abstract int run(RootCommand root, Surroundings surroundings, String chosen) throws InputException;
}
