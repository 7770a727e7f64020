package org.virtloom.ui.machine.detail;

import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostBlanks;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;

/** The detail area: which machine and tab it shows, or why it shows none. */
public final class DetailViewModel {
    private final Selection selection;
    private final ObjectProperty<DetailTab> tab = new SimpleObjectProperty<>(DetailTab.OVERVIEW);

    private final Command[] forMany;
    private final HeadingFacts facts;

    /** {@code forMany} are offered while several machines are selected. */
    public DetailViewModel(Selection selection, HeadingFacts facts, Command... forMany) {
        this.facts = facts;
        this.forMany = forMany.clone();
        this.selection = selection;
    }

    public Selection selection() {
        return selection;
    }

    public ObjectProperty<DetailTab> tab() {
        return tab;
    }

    public ObservableValue<Optional<Blank>> blank() {
        return selection
                .changed()
                .changes()
                .map(unused -> selection
                        .get()
                        .map(DetailViewModel::absence)
                        .orElseGet(() -> Optional.of(
                                selection.all().isEmpty()
                                        ? Blank.of(
                                                Blank.Kind.EMPTY,
                                                Messages.get("detail.none"),
                                                Messages.get("detail.noneText"))
                                        : Blank.of(
                                                Blank.Kind.EMPTY,
                                                Messages.get(
                                                        "detail.several",
                                                        selection.all().size()),
                                                Messages.get("detail.severalText"),
                                                forMany))));
    }

    /** What the heading says after the name and the state. */
    public ObservableValue<String> facts() {
        return facts.text();
    }

    /** What to say about an I/O error that has paused the machine; otherwise empty. */
    public ObservableValue<String> ioError() {
        return selection.derive(
                machine -> machine.domain().status().reason() == StateReason.IO_ERROR
                        ? Messages.get("detail.ioError", machine.stateText().reason())
                        : "",
                "");
    }

    private static Optional<Blank> absence(MachineViewModel machine) {
        if (machine.isPresent() || machine.isStale()) {
            return Optional.empty();
        }
        return HostBlanks.of(machine.host())
                .or(() -> Optional.of(Blank.of(
                        Blank.Kind.EMPTY,
                        Messages.get("detail.gone", machine.name()),
                        Messages.get("detail.goneText", machine.host().name()))));
    }
}
