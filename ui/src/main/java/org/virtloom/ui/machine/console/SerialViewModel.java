package org.virtloom.ui.machine.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.console.Consoles;
import org.virtloom.connection.console.serial.SerialLine;
import org.virtloom.connection.driver.Failures;
import org.virtloom.model.console.SerialPort;
import org.virtloom.model.terminal.Terminal;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.power.LifecycleViewModel;

/** The selected machine's serial console. Its text stays while it is hidden or the machine is off. */
final class SerialViewModel {
    final ObservableList<SerialPort> ports = FXCollections.observableArrayList();
    final ObjectProperty<@Nullable SerialPort> port = new SimpleObjectProperty<>();

    private final Editor editor;
    private final LifecycleViewModel lifecycle;
    private final Prompts prompts;
    private final ObservableValue<Boolean> showing;
    private final Signal changed = new Signal();
    private final Signal written = new Signal();
    private final SessionKeeper<SerialLine> keeper;
    private final Map<String, Terminal> terminals = new HashMap<>();
    private Terminal terminal = new Terminal(reply -> {});
    // The terminal answers the guest from the driver's thread.
    private volatile Optional<SerialLine> lastLine = Optional.empty();
    private Optional<Target> target = Optional.empty();
    private Optional<UUID> machine = Optional.empty();
    private Optional<Target> lastRun = Optional.empty();
    private boolean takeOver;
    private boolean following;

    SerialViewModel(Editor editor, LifecycleViewModel lifecycle, Prompts prompts, ObservableValue<Boolean> showing) {
        this.editor = editor;
        this.lifecycle = lifecycle;
        this.prompts = prompts;
        this.showing = showing;
        keeper = new SessionKeeper<>(editor.jobs(), changed::fire);
        editor.config().changed().listen(this::follow);
        showing.subscribe(this::follow);
        port.subscribe(this::follow);
        follow();
    }

    <T> ObservableValue<T> derive(Supplier<T> value) {
        return changed.changes().map(unused -> value.get());
    }

    Optional<Blank> blank() {
        SerialPort chosen = port.get();
        if (target.isEmpty()) {
            return Optional.of(Target.absence(editor.config(), lifecycle));
        }
        if (chosen == null) {
            return Optional.of(Blank.of(
                    Blank.Kind.EMPTY, Messages.get("console.serial.none"), Messages.get("console.serial.noneText")));
        }
        if (!chosen.canOpen() || !editor.obstacle().isEmpty()) {
            return Optional.of(Blank.of(
                    Blank.Kind.EMPTY,
                    Messages.get("console.serial.failed"),
                    chosen.canOpen()
                            ? Messages.get("console.serial.readOnly")
                            : Messages.get("console.serial.backend", chosen.label(), chosen.backend())));
        }
        return keeper.failure()
                .filter(SerialLine.InUse.class::isInstance)
                .map(failure -> Blank.of(
                        Blank.Kind.EMPTY,
                        Messages.get("console.serial.inUse"),
                        Failures.of(failure).cause().toString(),
                        Command.always("take-over", Messages.get("console.serial.takeOver") + "…", this::askToTakeOver),
                        Command.always("console-retry", Messages.get("hosts.retry"), keeper::reconnect)))
                .or(() -> keeper.blank(Messages.get("console.serial.failed")));
    }

    String obstacle() {
        return keeper.session().isEmpty() ? Messages.get("console.obstacle.closed") : "";
    }

    Terminal terminal() {
        return terminal;
    }

    /** Fires when the terminal has new text, or is replaced. */
    Signal written() {
        return written;
    }

    void send(String text) {
        keeper.session().filter(line -> !text.isEmpty()).ifPresent(line -> line.send(text.getBytes(UTF_8)));
    }

    /**
     * A serial line cannot report the terminal size, so this types the command that sets it. The user presses Enter.
     */
    Command typeSize() {
        return new Command("type-size", Messages.get("console.serial.typeSize"), derive(this::obstacle), () -> {
            Terminal.Page page = terminal.page(0);
            send("stty rows " + page.lines().size() + " cols " + page.columns());
        });
    }

    private void follow() {
        if (following) {
            return;
        }
        following = true;
        target = Target.of(editor.config());
        choosePort();
        following = false;
        SerialPort chosen = port.get();
        if (showing.getValue()
                && target.isPresent()
                && chosen != null
                && chosen.canOpen()
                && editor.obstacle().isEmpty()) {
            Target shown = target.get();
            keeper.want(shown, chosen, (consoles, ui) -> open(shown, chosen, consoles, ui));
        } else {
            keeper.release();
        }
        changed.fire();
    }

    private void choosePort() {
        Optional<UUID> selected =
                editor.config().selection().get().map(shown -> shown.domain().uuid());
        if (!selected.equals(machine)) {
            machine = selected;
            terminals.clear();
            port.set(null);
            ports.clear();
        }
        target.map(shown -> SerialPort.allOf(shown.xml()))
                .filter(found -> !found.equals(ports))
                .ifPresent(found -> {
                    SerialPort before = port.get();
                    ports.setAll(found);
                    port.set(
                            found.contains(before)
                                    ? before
                                    : found.stream()
                                            .min(Comparator.comparing(each -> !each.canOpen()))
                                            .orElse(null));
                });
    }

    private SerialLine open(Target shown, SerialPort chosen, Consoles consoles, Executor ui) {
        Terminal screen = terminals.computeIfAbsent(
                chosen.alias(),
                alias -> new Terminal(reply -> lastLine.ifPresent(line -> line.send(reply.getBytes(UTF_8)))));
        // A new run on the same host means a restart. After a migration, the guest's programs keep running.
        if (lastRun.filter(run -> run.machine().equals(shown.machine()) && run.runId() != shown.runId())
                .isPresent()) {
            terminals.values().forEach(Terminal::reset);
        }
        lastRun = Optional.of(shown);
        terminal = screen;
        written.fire();
        Latest<Terminal> writes = new Latest<>(ui, unused -> written.fire());
        SerialLine line = consoles.openSerial(shown.machine().domain(), chosen, takeOver, lastLine, data -> {
            screen.write(data);
            writes.accept(screen);
        });
        takeOver = false;
        lastLine = Optional.of(line);
        return line;
    }

    private void askToTakeOver() {
        Optional<UUID> asked = machine;
        prompts.confirm(
                new Prompts.Question(
                        Messages.get("console.serial.takeOverTitle"),
                        Messages.get(
                                "console.serial.takeOverText",
                                editor.config()
                                        .selection()
                                        .get()
                                        .map(MachineViewModel::name)
                                        .orElse("")),
                        Messages.get("console.serial.takeOver")),
                () -> {
                    // The user agreed to take over this machine's console only, and the view may have changed in the
                    // meantime.
                    if (asked.equals(machine) && keeper.failure().isPresent()) {
                        takeOver = true;
                        keeper.reconnect();
                    }
                });
    }
}
