package org.virtloom.ui.app;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.model.platform.Environment;
import org.virtloom.ui.machine.detail.DetailTab;

/**
 * What the command line asks of the window.
 *
 * @param target the URI or alias to open, in addition to those that connect by themselves
 * @param machine a name, id or UUID on that target, whose own window opens instead of the manager
 * @param opening what the manager opens; with {@code DELETE} it is about {@code machine}
 * @param file what the wizard for a new machine starts with
 * @param progress where to print when a host's list has been laid out
 */
public record Launch(
        Environment environment,
        ClientDefaults defaults,
        boolean demo,
        Optional<String> target,
        Optional<String> machine,
        DetailTab tab,
        Opening opening,
        Optional<Path> file,
        Optional<Consumer<String>> progress) {}
