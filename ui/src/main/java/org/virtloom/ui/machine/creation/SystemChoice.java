package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.os.OsCatalog;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;

/** The guest's system, which follows what is detected until the user chooses one. */
final class SystemChoice {
    final Signal loaded = new Signal();
    final StringProperty search = new SimpleStringProperty("");
    final Field field = new Field(
            "os",
            Messages.get("creation.os"),
            Field.Kind.CHOICE,
            OsProfile.builtIn().get(0).id());

    private final StringProperty detected = new SimpleStringProperty("");
    private OsCatalog catalog = OsCatalog.builtIn();

    SystemChoice(Environment environment, Executor ui) {
        field.noting(detected);
        search.subscribe(text -> offer());
        Futures.whenDone(
                CompletableFuture.supplyAsync(() -> OsCatalog.load(environment)),
                ui,
                read -> {
                    catalog = read;
                    offer();
                    loaded.fire();
                },
                failure -> detected.set(Failures.of(failure).cause().toString()));
    }

    OsCatalog catalog() {
        return catalog;
    }

    OsProfile chosen() {
        return catalog.byId(field.text()).orElseThrow();
    }

    /** {@code expected} is whether there was something to detect a system in. */
    void propose(Optional<OsProfile> system, boolean expected) {
        field.rebase(system.orElse(catalog.profiles().get(0)).id());
        offer();
        detected.set(system.map(profile -> Messages.get("creation.detected", profile.name()))
                .orElse(expected ? Messages.get("creation.notDetected") : ""));
    }

    // The chosen one stays in the list, so that what will be used is always visible.
    private void offer() {
        List<Field.Choice> choices = Stream.concat(catalog.search(search.get()).stream(), Stream.of(chosen()))
                .distinct()
                .map(profile -> new Field.Choice(profile.id(), profile.name()))
                .toList();
        if (!choices.equals(field.choices())) {
            field.offer(choices);
        }
    }
}
