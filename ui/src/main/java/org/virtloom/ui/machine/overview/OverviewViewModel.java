package org.virtloom.ui.machine.overview;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.setting.PerfEvent;
import org.virtloom.model.setting.Pin;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.editing.Fact;
import org.virtloom.ui.machine.editing.SettingFacts;
import org.virtloom.ui.machine.guest.GuestViewModel;
import org.virtloom.ui.machine.guest.Reachable;

/** The selected machine at a glance: what people look for first, and then the settings that they seldom need. */
public final class OverviewViewModel {
    /** A group of facts, with a related command. */
    record Card(String id, String title, ObservableValue<List<Fact>> facts, Command command) {}

    final BooleanProperty unfolded = new SimpleBooleanProperty();
    private final ConfigViewModel config;
    private final Editor editor;
    private final GuestViewModel guest;
    private final SshOpener ssh;
    private final Consumer<DetailTab> showTab;
    private final OverviewReadings readings;
    private final OverviewFacts facts;

    public OverviewViewModel(Editor editor, GuestViewModel guest, SshOpener ssh, Consumer<DetailTab> showTab) {
        this.editor = editor;
        this.guest = guest;
        this.ssh = ssh;
        this.showTab = showTab;
        config = editor.config();
        readings = new OverviewReadings(editor, guest);
        facts = new OverviewFacts(config, readings, editor.jobs()::now);
    }

    ObservableValue<Optional<Blank>> blank() {
        return config.blank();
    }

    void setInView(boolean inView) {
        readings.setInView(inView);
    }

    ObservableValue<Fact> system() {
        return guest.system().flatMap(told -> config.derive(() -> facts.system(told)));
    }

    ObservableValue<Fact> address() {
        return derive(facts::address);
    }

    ObservableValue<Boolean> hasAddress() {
        return derive(() -> !facts.addresses().isEmpty());
    }

    ObservableValue<Fact> processor() {
        return config.derive(facts::processor);
    }

    ObservableValue<Fact> memory() {
        return config.derive(facts::memory);
    }

    Command editProcessor() {
        return editor.command("edit-cpu", Messages.get("overview.editCpu"), ProcessorDraft::of);
    }

    Command editMemory() {
        return editor.command("edit-memory", Messages.get("overview.editMemory"), MemoryDraft::of);
    }

    Command copyAddress() {
        return new Command(
                "copy-address",
                Messages.get("common.copy"),
                derive(this::addressObstacle),
                () -> ssh.copy(facts.address().value()));
    }

    Command openSsh() {
        return new Command(
                "open-ssh",
                Messages.get("overview.ssh.open"),
                derive(() -> addressObstacle().isEmpty() && sshAddresses().isEmpty()
                        ? Messages.get("overview.ssh.userMode")
                        : addressObstacle()),
                () -> config.selection()
                        .get()
                        .ifPresent(machine ->
                                ssh.open(machine, sshAddresses(), editor.jobs().ui())));
    }

    List<Card> cards() {
        return List.of(
                new Card(
                        "disks",
                        Messages.of("detail.tab", DetailTab.DISKS),
                        derive(facts::disks),
                        show(DetailTab.DISKS)),
                new Card(
                        "folders",
                        Messages.get("overview.folders"),
                        config.derive(facts::folders),
                        show(DetailTab.HARDWARE)),
                new Card(
                        "network", Messages.get("devices.network"), derive(facts::network), show(DetailTab.INTERFACES)),
                new Card(
                        "protection",
                        Messages.get("overview.protection"),
                        derive(facts::protection),
                        show(DetailTab.SNAPSHOTS)),
                settings(
                        "identity",
                        Messages.get("overview.identity"),
                        () -> MachineDrafts.IDENTITY,
                        MachineDrafts::identity));
    }

    ObservableValue<Boolean> has(GuestKind.Feature feature) {
        return config.selection().has(feature);
    }

    /** Whether a card says something about the selected kind of guest. */
    ObservableValue<Boolean> applies(Card card) {
        return switch (card.id()) {
            case "disks" -> has(GuestKind.Feature.DISKS);
            case "folders" -> has(GuestKind.Feature.INIT);
            case "protection" -> has(GuestKind.Feature.DISK_HISTORY);
            case "pins", "events" -> has(GuestKind.Feature.KERNEL);
            case "perf" -> has(GuestKind.Feature.HARDWARE);
            default -> new SimpleBooleanProperty(true);
        };
    }

    ObservableValue<List<Fact>> definition() {
        return config.derive(facts::definition);
    }

    List<Card> foldedCards() {
        return List.of(
                settings("events", Messages.get("overview.events"), () -> MachineDrafts.EVENTS, MachineDrafts::events),
                settings(
                        "pins",
                        Messages.get("overview.pins"),
                        () -> config.current().map(Pin::of).orElse(List.of()),
                        MachineDrafts::pins),
                settings("limits", Messages.get("overview.limits"), () -> MachineDrafts.LIMITS, MachineDrafts::limits),
                settings("perf", Messages.get("overview.perf"), () -> PerfEvent.ALL, MachineDrafts::perf));
    }

    private Card settings(
            String id, String title, Supplier<List<? extends Setting>> settings, Function<EditContext, Draft> draft) {
        return new Card(
                id,
                title,
                config.derive(() -> SettingFacts.orNone(SettingFacts.of(config).of(settings.get()))),
                editor.command("edit-" + id, Messages.get("edit.edit"), draft));
    }

    private Command show(DetailTab tab) {
        return Command.always("open-" + tab.word(), Messages.get("overview.show"), () -> showTab.accept(tab));
    }

    private String addressObstacle() {
        return facts.addresses().isEmpty() ? Messages.get("overview.noAddress") : "";
    }

    private List<Reachable> sshAddresses() {
        return facts.addresses().stream()
                .filter(each -> !each.isPrivateToGuest())
                .toList();
    }

    private <T> ObservableValue<T> derive(Supplier<T> value) {
        return readings.changed.changes().map(unused -> value.get());
    }
}
