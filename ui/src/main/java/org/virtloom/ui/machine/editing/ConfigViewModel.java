package org.virtloom.ui.machine.editing;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.device.Device;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;

/** The selected machine's running and saved XML, read again whenever either may have changed. All tabs share it. */
public final class ConfigViewModel {
    private static final Documents NONE = new Documents(Optional.empty(), Optional.empty());

    private static final int MOST_REMEMBERED = 50;

    // Shown while a machine is read again, so that going back to it is instant on a slow link.
    private final Map<MachineViewModel, Documents> recent = new LinkedHashMap<>();
    private final Selection selection;
    private final Executor ui;
    private final Signal changed = new Signal();
    // By machine, so that one that hangs does not hold up the next.
    private final Set<MachineViewModel> unanswered = new HashSet<>();
    private Documents documents = NONE;
    private Optional<XmlElement> live = Optional.empty();
    private Optional<XmlElement> saved = Optional.empty();
    private Optional<Failure> problem = Optional.empty();
    private Optional<MachineViewModel> shown = Optional.empty();
    private long revisionRead = -1;

    public ConfigViewModel(Selection selection, Executor ui) {
        this.selection = selection;
        this.ui = ui;
        selection.changed().listen(this::follow);
    }

    public Selection selection() {
        return selection;
    }

    public Documents documents() {
        return documents;
    }

    /** For reading only; changes go through the {@link Editor}. */
    public Optional<XmlElement> live() {
        return live;
    }

    public Optional<XmlElement> saved() {
        return saved;
    }

    /** The running document where there is one. */
    public Optional<XmlElement> current() {
        return live.or(() -> saved);
    }

    /** Fires when the documents, the selection or the machine's state change. */
    public Signal changed() {
        return changed;
    }

    public <T> ObservableValue<T> derive(Supplier<T> value) {
        return changed.changes().map(unused -> value.get());
    }

    public ObservableValue<Optional<Blank>> blank() {
        return derive(() -> current().isPresent()
                ? Optional.empty()
                : Optional.of(problem.map(cause -> new Blank(
                                Blank.Kind.FAILED,
                                Messages.get("edit.unreadable"),
                                cause.cause().toString(),
                                cause.detail(),
                                List.of(Command.always("reread", Messages.get("hosts.retry"), this::reread))))
                        .orElseGet(() -> Blank.of(Blank.Kind.LOADING, Messages.get("edit.loading"), ""))));
    }

    /** Runs a read for the selected machine, and drops the answer if another is selected by then. */
    public <T> void ask(
            BiFunction<Driver, Domain, CompletableFuture<T>> read, Consumer<T> onAnswer, Runnable afterwards) {
        selection
                .get()
                .ifPresentOrElse(
                        machine -> {
                            Domain domain = machine.domain();
                            Futures.whenDone(
                                    machine.host().withDriver(driver -> read.apply(driver, domain)),
                                    ui,
                                    answer -> {
                                        if (selection.get().equals(Optional.of(machine))) {
                                            onAnswer.accept(answer);
                                        }
                                        afterwards.run();
                                    },
                                    failure -> afterwards.run());
                        },
                        afterwards);
    }

    private void reread() {
        revisionRead = -1;
        follow();
    }

    private void follow() {
        if (!shown.equals(selection.get())) {
            shown = selection.get();
            revisionRead = -1;
            take(shown.map(recent::get).orElse(NONE), Optional.empty());
        }
        shown.filter(machine ->
                        !unanswered.contains(machine) && machine.isPresent() && machine.revision() != revisionRead)
                .ifPresent(this::read);
        changed.fire();
    }

    private void read(MachineViewModel machine) {
        unanswered.add(machine);
        revisionRead = machine.revision();
        Domain domain = machine.domain();
        boolean secure = !machine.host().isReadOnly();
        Futures.whenDone(
                machine.host().withDriver(driver -> new Editing(driver).read(domain, secure)),
                ui,
                read -> finish(machine, read, Optional.empty()),
                // What was read before stays in view while the link is down or the machine hangs.
                failure -> finish(
                        machine,
                        failure instanceof ConnectionException || machine.isHung()
                                ? recent.getOrDefault(machine, NONE)
                                : NONE,
                        Optional.of(Failures.of(failure))));
    }

    private void finish(MachineViewModel machine, Documents read, Optional<Failure> failure) {
        unanswered.remove(machine);
        recent.remove(machine);
        recent.put(machine, read);
        recent.keySet().stream()
                .findFirst()
                .filter(oldest -> recent.size() > MOST_REMEMBERED)
                .ifPresent(recent::remove);
        if (shown.equals(Optional.of(machine))) {
            take(read, failure);
            if (failure.isEmpty()) {
                machine.unplugging()
                        .retainAll(live.map(Device::allOf).orElse(List.of()).stream()
                                .map(Device::alias)
                                .toList());
            }
        }
        follow();
    }

    private void take(Documents read, Optional<Failure> failure) {
        documents = read;
        live = read.liveXml();
        saved = read.savedXml();
        problem = failure;
    }
}
