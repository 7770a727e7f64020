package org.virtloom.ui.machine.editing;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.device.Device;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.Loader;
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
    private final Loader<MachineViewModel, Documents> loader;
    private final Signal changed = new Signal();

    private Documents documents = NONE;
    private Optional<XmlElement> live = Optional.empty();
    private Optional<XmlElement> saved = Optional.empty();

    private long revisionRead = -1;

    public ConfigViewModel(Selection selection, Executor ui) {
        this.selection = selection;
        loader = new Loader<>(ui, MachineViewModel::host, machine -> {
            revisionRead = machine.revision();
            return MachineQueries.documents(machine.domain(), !machine.host().isReadOnly());
        });
        loader.changed().listen(this::take);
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
                : Optional.of(loader.failure()
                        .map(cause -> new Blank(
                                Blank.Kind.FAILED,
                                Messages.get("edit.unreadable"),
                                cause.cause().toString(),
                                cause.detail(),
                                List.of(Command.always("reread", Messages.get("hosts.retry"), loader::reload))))
                        .orElseGet(() -> Blank.of(Blank.Kind.LOADING, Messages.get("edit.loading"), ""))));
    }

    private void follow() {
        Optional<MachineViewModel> selected = selection.get();
        boolean present = selected.filter(MachineViewModel::isPresent).isPresent();
        if (!selected.equals(loader.subject())
                || present != loader.isInView()
                || selected.filter(machine -> machine.revision() != revisionRead)
                        .isPresent()) {
            loader.refresh(selected, present);
        }
        changed.fire();
    }

    private void take() {
        Optional<MachineViewModel> shown = loader.subject();
        // What was read before stays in view while the link is down or the machine hangs.
        boolean keepsOld = loader.failure().isEmpty()
                || loader.isUnreachable()
                || shown.filter(MachineViewModel::isHung).isPresent();
        documents = loader.value()
                .or(() -> shown.filter(machine -> keepsOld).map(recent::get))
                .orElse(NONE);
        live = documents.liveXml();
        saved = documents.savedXml();
        shown.ifPresent(this::remember);
        changed.fire();
    }

    private void remember(MachineViewModel machine) {
        recent.remove(machine);
        recent.put(machine, documents);
        recent.keySet().stream()
                .findFirst()
                .filter(oldest -> recent.size() > MOST_REMEMBERED)
                .ifPresent(recent::remove);
        if (loader.value().isPresent()) {
            machine.unplugging()
                    .retainAll(live.map(Device::allOf).orElse(List.of()).stream()
                            .map(Device::alias)
                            .toList());
        }
    }
}
