package org.virtloom.ui.machine.editing;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.device.Capabilities;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Field;

/** What a form is built from. */
public record EditContext(
        MachineViewModel machine, Documents documents, Capabilities capabilities, CpuSet onlineCpus, Executor ui) {

    /** The saved document where there is one. */
    public XmlElement configuration() {
        return documents.savedXml().or(documents::liveXml).orElseThrow();
    }

    /** Reads from the host while the form is already open. If that fails, the user can still type. */
    public <T> void load(Function<Driver, CompletableFuture<T>> read, Consumer<T> onAnswer) {
        Futures.whenDone(machine.host().withDriver(read), ui, onAnswer, failure -> {});
    }

    public void suggest(Field field, Function<HostChoices, CompletableFuture<List<String>>> read) {
        load(
                driver -> read.apply(new HostChoices(driver)),
                names -> field.offer(names.stream().map(Field.Choice::of).toList()));
    }
}
