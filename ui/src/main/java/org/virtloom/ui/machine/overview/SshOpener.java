package org.virtloom.ui.machine.overview;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.guest.SshLogin;
import org.virtloom.model.network.Ip;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.machine.guest.Reachable;
import org.virtloom.ui.platform.Terminals;

/** Asks for a user name, and opens ssh to the guest in a terminal. If there is no terminal, the command is copied. */
public final class SshOpener {
    private final Prompts prompts;
    private final Notices notices;
    private final Consumer<String> clipboard;
    private final Map<UUID, String> lastUsers = new HashMap<>();

    public SshOpener(Prompts prompts, Notices notices, Consumer<String> clipboard) {
        this.prompts = prompts;
        this.notices = notices;
        this.clipboard = clipboard;
    }

    void copy(String text) {
        clipboard.accept(text);
    }

    void open(MachineViewModel machine, List<Reachable> addresses, Executor ui) {
        Optional<LibvirtUri> remote = machine.host().uri().filter(SshLogin::isRemote);
        Field address = new Field(
                        "address",
                        Messages.get("overview.address"),
                        Field.Kind.CHOICE,
                        addresses.get(0).address().toString())
                .offer(addresses.stream()
                        .map(each -> Field.Choice.of(each.address().toString()))
                        .toList())
                .shownWhen(new SimpleBooleanProperty(addresses.size() > 1));
        Field user = new Field(
                        "user",
                        Messages.get("overview.ssh.user"),
                        Field.Kind.TEXT,
                        lastUsers.getOrDefault(machine.domain().uuid(), ""))
                .hint(Messages.get("overview.ssh.userHint"));
        Field through = new Field(
                        "through-host",
                        Messages.get("overview.ssh.through", machine.host().name()),
                        Field.Kind.FLAG,
                        "")
                .shownWhen(new SimpleBooleanProperty(remote.isPresent()))
                .noting(new SimpleStringProperty(Messages.get("overview.ssh.throughNote")));
        address.value()
                .subscribe(chosen -> through.rebase(
                        addresses.stream()
                                        .anyMatch(each ->
                                                each.address().toString().equals(chosen) && each.isBehindHost())
                                ? Field.ON
                                : ""));
        Login login = () -> SshLogin.of(Ip.parse(address.text()), user.text(), remote.filter(unused -> through.isOn()));
        user.check(text -> login.get())
                .noting(Bindings.createStringBinding(
                        () -> {
                            try {
                                return ShellWords.join(login.get().command());
                            } catch (InputException shownByTheField) {
                                return "";
                            }
                        },
                        address.value(),
                        user.value(),
                        through.value()));
        prompts.fill(new FormViewModel(
                Messages.get("overview.ssh.title", machine.name()),
                "",
                Messages.get("overview.ssh.button"),
                List.of(address, user, through),
                () -> {
                    SshLogin chosen = login.get();
                    lastUsers.put(machine.domain().uuid(), chosen.user());
                    launch(machine.host(), chosen, ui);
                    return CompletableFuture.completedFuture(chosen);
                }));
    }

    private void launch(HostViewModel host, SshLogin login, Executor ui) {
        // A simulated machine's address may belong to a real computer.
        if (host.entry().isSimulated()) {
            copyInstead(login, Messages.get("overview.ssh.simulated"));
            return;
        }
        Environment here = host.environment();
        Worker.spawn("terminal", () -> {
            if (!Terminals.open(here, login.command(), login.link())) {
                ui.execute(() -> copyInstead(login, Messages.get("overview.ssh.noTerminal")));
            }
        });
    }

    private void copyInstead(SshLogin login, String why) {
        String command = ShellWords.join(login.command());
        clipboard.accept(command);
        notices.show(new Notices.Notice(
                "ssh", Tone.ACCENT, Messages.get("overview.ssh.copied", why, command), "", List.of()));
    }

    private interface Login {
        SshLogin get() throws InputException;
    }
}
