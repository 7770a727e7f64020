package org.virtloom.ui.host.connections;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Redaction;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.settings.SavedConnection;
import org.virtloom.ui.settings.Settings;
import org.virtloom.ui.settings.SettingsStore;

/** Imports virt-manager's connections. Connections that are already saved in Virtloom are not changed. */
public record ImportViewModel(
        Environment environment, FleetViewModel fleet, SettingsStore settings, Notices notices, Executor ui) {
    private static final String NOTICE = "virt-manager";

    /** Makes the offer at the first start at which there is something to import. */
    public void offerOnce() {
        if (!settings.settings().getValue().importOffered()) {
            find(found -> {
                if (!found.isEmpty()) {
                    offer(found);
                }
            });
        }
    }

    public void offerNow() {
        find(found -> {
            if (found.isEmpty()) {
                tell(Tone.NEUTRAL, Messages.get("switching.nothing"), "");
            } else {
                offer(found);
            }
        });
    }

    private void find(Consumer<List<SavedConnection>> then) {
        Worker.spawn("virt-manager-settings", () -> {
            List<SavedConnection> theirs = new VirtManagerSettings(environment).connections();
            ui.execute(() -> then.accept(theirs.stream().filter(this::isNew).toList()));
        });
    }

    private boolean isNew(SavedConnection connection) {
        return settings.settings().getValue().connections().stream()
                        .noneMatch(saved -> saved.target().equals(connection.target()))
                && fleet.host(connection.target())
                        .filter(host -> host.entry().origin() != HostEntry.Origin.TEMPORARY)
                        .isEmpty();
    }

    private void offer(List<SavedConnection> found) {
        settings.update(Settings::withImportOffered);
        notices.show(new Notices.Notice(
                NOTICE,
                Tone.ACCENT,
                Messages.get("switching.offer", found.size()),
                Redaction.withoutSecrets(
                        found.stream().map(SavedConnection::target).collect(Collectors.joining("\n"))),
                List.of(Command.always(
                        "import",
                        Messages.get("switching.button"),
                        () -> take(found.stream().filter(this::isNew).toList())))));
    }

    private void take(List<SavedConnection> found) {
        List<String> refusals = new ArrayList<>();
        for (SavedConnection connection : found) {
            try {
                fleet.config().resolve(connection.target());
                fleet.save(connection.target(), connection);
                fleet.host(connection.target())
                        .filter(host -> connection.autoConnect())
                        .ifPresent(HostViewModel::connect);
            } catch (InputException e) {
                refusals.add(Redaction.withoutSecrets(connection.target() + ": " + e.getMessage()));
            }
        }
        String imported = Messages.get("switching.done", found.size() - refusals.size());
        if (refusals.isEmpty()) {
            tell(Tone.GOOD, imported, "");
        } else {
            tell(
                    Tone.WARNING,
                    imported + " " + Messages.get("switching.refused", refusals.size()),
                    String.join("\n", refusals));
        }
    }

    private void tell(Tone tone, String text, String detail) {
        notices.show(new Notices.Notice(NOTICE, tone, text, detail, List.of()));
    }
}
