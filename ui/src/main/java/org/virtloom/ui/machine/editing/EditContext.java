package org.virtloom.ui.machine.editing;

import java.util.List;
import java.util.function.Consumer;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.device.Capabilities;
import org.virtloom.model.device.DeviceDefaults;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Field;

/** What a form is built from. */
public record EditContext(MachineViewModel machine, Documents documents, Capabilities capabilities, CpuSet onlineCpus) {

    /** The saved document where there is one. */
    public XmlElement configuration() {
        return documents.savedXml().or(documents::liveXml).orElseThrow();
    }

    public GuestKind kind() {
        return GuestKind.of(configuration());
    }

    public DeviceDefaults defaults() {
        return new DeviceDefaults(configuration(), capabilities);
    }

    /** Reads from the host while the form is already open. If that fails, the user can still type. */
    public <T> void load(HostQuery<T> query, Consumer<T> onAnswer) {
        Futures.whenDone(machine.host().read(query), Runnable::run, onAnswer, failure -> {});
    }

    public void suggest(Field field, HostQuery<List<String>> query) {
        load(query, names -> field.offer(names.stream().map(Field.Choice::of).toList()));
    }
}
