package org.virtloom.ui.machine.detail;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.guest.GuestAddress;
import org.virtloom.model.os.OsNote;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.guest.GuestViewModel;
import org.virtloom.ui.machine.guest.Reachable;

/**
 * What the heading says after the name and the state: the system, the address and the host, as far as they are known.
 */
public final class HeadingFacts {
    private static final int SAMPLES_BETWEEN = 30;
    private static final int SAMPLES_BETWEEN_WITHOUT_ADDRESS = 5;

    /** An address is valid only until the machine stops. */
    private record Run(MachineViewModel machine, int id, boolean agentAnswers) {}

    private final ConfigViewModel config;
    private final GuestViewModel guest;
    private final Loader<Run, List<GuestAddress>> addresses;
    private final ObservableValue<String> told;
    private final StringProperty text = new SimpleStringProperty("");
    private int samples;

    public HeadingFacts(Editor editor, GuestViewModel guest) {
        this.guest = guest;
        config = editor.config();
        addresses = new Loader<>(
                editor.jobs().ui(),
                run -> run.machine().host(),
                run -> MachineQueries.addresses(run.machine().domain(), run.agentAnswers()));
        addresses.setInView(true);
        told = guest.system();
        addresses.changed().listen(this::describe);
        config.changed().listen(this::follow);
        config.selection().sampled().listen(this::tick);
        told.subscribe(unused -> follow());
    }

    public ObservableValue<String> text() {
        return text;
    }

    private void follow() {
        addresses.setSubject(config.selection()
                .get()
                .filter(machine -> machine.isPresent()
                        && machine.domain().state().isActive()
                        && !machine.isHung()
                        && !interfaces().isEmpty())
                .map(machine -> new Run(machine, machine.domain().id(), guest.isAnswering())));
        describe();
    }

    // No event reports a new address.
    private void tick() {
        if (++samples % (address().isEmpty() ? SAMPLES_BETWEEN_WITHOUT_ADDRESS : SAMPLES_BETWEEN) == 0) {
            addresses.reload();
        }
    }

    private void describe() {
        text.set(config.selection().get().stream()
                .flatMap(machine -> Stream.of(system(), address(), host(machine.host())))
                .filter(fact -> !fact.isEmpty())
                .map(fact -> "· " + fact)
                .collect(Collectors.joining(" ")));
    }

    private String system() {
        return told.getValue().isEmpty()
                ? config.current().flatMap(OsNote::nameIn).orElse("")
                : told.getValue();
    }

    private String address() {
        return Reachable.of(interfaces(), addresses.value().orElse(List.of())).stream()
                .map(best -> best.address().toString())
                .findFirst()
                .or(() -> addresses
                        .subject()
                        .flatMap(run -> run.machine().addresses().stream().findFirst()))
                .orElse("");
    }

    private List<DomainOutline.Nic> interfaces() {
        return config.live()
                .map(DomainOutline::of)
                .map(DomainOutline::interfaces)
                .orElse(List.of());
    }

    private static String host(HostViewModel host) {
        return host.entry().isSimulated() ? Messages.get("detail.simulatedHost", host.name()) : host.name();
    }
}
