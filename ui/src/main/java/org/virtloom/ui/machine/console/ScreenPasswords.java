package org.virtloom.ui.machine.console;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;

/** The passwords that were typed for machines' displays, which are kept until the window closes. */
final class ScreenPasswords {
    private final Prompts prompts;
    private final Map<UUID, String> typed = new HashMap<>();

    ScreenPasswords(Prompts prompts) {
        this.prompts = prompts;
    }

    Optional<String> of(MachineViewModel machine) {
        return Optional.ofNullable(typed.get(machine.domain().uuid()));
    }

    void ask(MachineViewModel machine, Runnable whenTyped) {
        Field password = new Field("password", Messages.get("console.password"), Field.Kind.PASSWORD, "").required();
        prompts.fill(new FormViewModel(
                Messages.get("console.passwordTitle", machine.name()),
                Messages.get("console.passwordIntro"),
                Messages.get("console.connect"),
                List.of(password),
                () -> {
                    typed.put(machine.domain().uuid(), password.text());
                    whenTyped.run();
                    return completedFuture(true);
                }));
    }
}
