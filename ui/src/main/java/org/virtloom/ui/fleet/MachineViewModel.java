package org.virtloom.ui.fleet;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.host.Host;
import org.virtloom.model.domain.DiskError;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.stats.History;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Signal;

/** One virtual machine, as every view of it sees it. */
public final class MachineViewModel implements MachineSearch.Facts {
    private final HostViewModel host;
    private final Signal changed = new Signal();
    private final ObjectProperty<Sample> sample = new SimpleObjectProperty<>(Sample.NONE);
    private final Set<String> unplugging = new HashSet<>();
    private Domain domain;
    private History history;
    private Optional<DomainOutline> outline = Optional.empty();
    private boolean present = true;
    private boolean stale;
    private boolean hung;
    private Map<String, DiskError> diskErrors = Map.of();
    private long revision;
    private @Nullable String sortKey;
    private @Nullable StateText stateText;

    MachineViewModel(HostViewModel host, Domain domain, History history) {
        this.host = host;
        this.domain = domain;
        this.history = history;
    }

    public HostViewModel host() {
        return host;
    }

    @Override
    public List<String> hostNames() {
        return List.of(host.name());
    }

    @Override
    public List<String> addresses() {
        return host.addresses().of(this);
    }

    @Override
    public Domain domain() {
        return domain;
    }

    public String name() {
        return domain.name();
    }

    /** The title where there is one and the user prefers it; else the name. */
    public String label() {
        return title().isBlank() || !host.showsTitles() ? name() : title();
    }

    public String title() {
        return outline.isPresent() ? outline.get().title() : "";
    }

    public List<String> tags() {
        return outline.isPresent() ? outline.get().tags() : List.of();
    }

    /** A key whose plain string order is the natural order of the labels. */
    public String sortKey() {
        if (sortKey == null) {
            sortKey = NaturalOrder.key(label());
        }
        return sortKey;
    }

    public double diskRate() {
        return latest(Metric.DISK_READ_BYTES, Metric.DISK_WRITE_BYTES);
    }

    public double networkRate() {
        return latest(Metric.NETWORK_RECEIVED_BYTES, Metric.NETWORK_SENT_BYTES);
    }

    @Override
    public StateText stateText() {
        if (stateText == null) {
            StateText text = isHung() ? StateText.hung() : StateText.of(domain, diskErrors);
            stateText = stale ? new StateText(StateText.Look.STALE, text.name(), Text.of("machines.stale")) : text;
        }
        return stateText;
    }

    /** Empty until the machine's XML has been read. */
    @Override
    public Optional<DomainOutline> outline() {
        return outline;
    }

    /** Until the machine's XML has been read, the kind is derived from the host's driver. */
    public GuestKind kind() {
        return outline.map(DomainOutline::kind)
                .orElseGet(() ->
                        host.uri().filter(uri -> uri.driver().equals("lxc")).isPresent()
                                ? GuestKind.CONTAINER
                                : GuestKind.FULL_MACHINE);
    }

    /** Increases whenever the machine's XML may have changed. */
    public long revision() {
        return revision;
    }

    /** The aliases of devices that the guest was asked to release, and still holds. */
    public Set<String> unplugging() {
        return unplugging;
    }

    public History history() {
        return history;
    }

    public ObservableValue<Sample> sample() {
        return sample;
    }

    /** The latest sum of some metrics; NaN when there is no data. */
    public double latest(Metric... metrics) {
        return sample.get().total(metrics);
    }

    public double assignedMemory() {
        double measured = latest(Metric.MEMORY_ASSIGNED);
        return Double.isNaN(measured)
                ? outline.map(known -> (double) known.memoryBytes()).orElse(Double.NaN)
                : measured;
    }

    /** False once the machine is gone, and while its host is not connected. */
    public boolean isPresent() {
        return present;
    }

    /** Whether its host is connected, and no longer has it. */
    public boolean isGone() {
        return !present && host.is(ConnectionState.CONNECTED);
    }

    /** Whether it is shown as it was when its host's connection broke. */
    public boolean isStale() {
        return stale;
    }

    /** Whether its process has stopped answering libvirt. */
    public boolean isHung() {
        return hung && domain.state().isActive();
    }

    /** Why nothing can be changed on this machine now; empty when it can. */
    public String changeObstacle() {
        if (!present) {
            return isGone() ? Messages.get("machines.obstacle.gone") : Messages.get("machines.obstacle.offline");
        }
        return host.isReadOnly() ? Messages.get("machines.obstacle.readOnly") : "";
    }

    /** Fires when anything but the figures changes. */
    public Signal changed() {
        return changed;
    }

    /** The host that this machine's operations run on. */
    public Host connection() {
        return host.connection();
    }

    /** Reads the machine again, since not every change sends an event. */
    public void refresh() {
        connection().machines().refresh(domain.uuid());
    }

    void setDomain(Domain seen, History past) {
        domain = seen;
        if (seen.status().reason() != StateReason.IO_ERROR) {
            diskErrors = Map.of();
        }
        history = past;
        present = true;
        stale = false;
        notifyChanged();
    }

    void setOutline(DomainOutline read) {
        outline = Optional.of(read);
        revision++;
        notifyChanged();
    }

    void setDiskErrors(Map<String, DiskError> errors) {
        if (domain.status().reason() == StateReason.IO_ERROR) {
            diskErrors = errors;
            notifyChanged();
        }
    }

    void setHung(boolean hangs) {
        hung = hangs;
        // Makes the views retry the reads that failed in the meantime.
        revision++;
        notifyChanged();
    }

    void setSample(Sample latest) {
        sample.set(latest);
    }

    void setAbsent(boolean staysInView) {
        stale = staysInView;
        present = false;
        hung = false;
        sample.set(Sample.NONE);
        notifyChanged();
    }

    void notifyChanged() {
        sortKey = null;
        stateText = null;
        changed.fire();
    }
}
