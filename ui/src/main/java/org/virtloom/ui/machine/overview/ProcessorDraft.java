package org.virtloom.ui.machine.overview;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.setting.Changes;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.VcpuCount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Numbers;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/** The form for a machine's vCPUs, their topology and their model. */
public final class ProcessorDraft implements SizeFields.Measure {
    private static final List<DomainSetting> TOPOLOGY =
            List.of(DomainSetting.SOCKETS, DomainSetting.CORES, DomainSetting.THREADS);
    private static final long MOST_IN_LIBVIRT = 65_535;

    private final long most;

    // What the machine already has is allowed, whatever the host says.
    private ProcessorDraft(EditContext context) {
        most = Math.max(
                context.capabilities().mostVcpus().orElse(MOST_IN_LIBVIRT),
                DomainOutline.of(context.configuration()).maximumVcpus());
    }

    public static Draft of(EditContext context) {
        SizeFields size =
                new SizeFields(context, new ProcessorDraft(context), DomainSetting.VCPUS, DomainSetting.MAXIMUM_VCPUS);
        Optional<XmlElement> running = context.documents().liveXml();
        size.note(count -> hostLimit(context.machine().host(), count) + " "
                + running.map(domain -> timing(domain, count)).orElse(""));
        Draft draft = size.addTo(new Draft(Messages.get("overview.cpu")));
        if (!context.kind().has(GuestKind.Feature.HARDWARE)) {
            return draft;
        }
        addTopology(draft, size, new SettingFields(context, context.configuration(), TOPOLOGY));
        return draft.domain(new SettingFields(
                context,
                context.configuration(),
                List.of(DomainSetting.CPU_MODE, DomainSetting.CPU_MODEL, DomainSetting.IO_THREADS)));
    }

    @Override
    public long current(DomainOutline machine) {
        return machine.vcpus();
    }

    @Override
    public long maximum(DomainOutline machine) {
        return machine.maximumVcpus();
    }

    @Override
    public long read(String text) throws InputException {
        return Numbers.whole(text)
                .filter(count -> count >= 1 && count <= most)
                .orElseThrow(() -> new InputException(Text.of("networks.badNumber", 1, most)));
    }

    @Override
    public String write(long count) {
        return Long.toString(count);
    }

    @Override
    public String words(long count) {
        return Messages.get("overview.vcpus", count);
    }

    @Override
    public void set(XmlElement domain, long count) throws InputException {
        VcpuCount.set(domain, (int) count);
    }

    @Override
    public void setMaximum(XmlElement domain, long count) throws InputException {
        VcpuCount.setMaximum(domain, (int) count);
    }

    private static void addTopology(Draft draft, SizeFields size, SettingFields topology) {
        BooleanSupplier touched = () -> topology.fields().stream().anyMatch(Field::isChanged);
        size.onOutcome(domain -> {
            if (!touched.getAsBoolean()) {
                TOPOLOGY.forEach(level -> topology.get(level).rebase(level.read(domain)));
            }
        });
        for (Field field : topology.fields()) {
            field.check(text -> {
                // Only the first changed field shows the error, so that it appears once.
                if (topology.fields().stream()
                                .filter(Field::isChanged)
                                .findFirst()
                                .equals(Optional.of(field))
                        && size.outcome().isPresent()) {
                    requireFit(topology.fields(), size.outcome().get());
                }
            });
        }
        draft.fields(topology.fields()).change(() -> {
            Map<Setting, String> levels = new LinkedHashMap<>();
            TOPOLOGY.stream()
                    .filter(level -> touched.getAsBoolean())
                    .forEach(level -> levels.put(level, topology.get(level).text()));
            return new Changes(levels)::writeTo;
        });
    }

    private static void requireFit(List<Field> levels, XmlElement domain) throws InputException {
        int maximum = DomainOutline.of(domain).maximumVcpus();
        double product = levels.stream()
                .mapToDouble(level -> Numbers.whole(level.text()).orElse(0L))
                .reduce((double) VcpuCount.diesAndClusters(domain), (a, b) -> a * b);
        if (levels.stream().anyMatch(level -> !level.text().isBlank()) && product != maximum) {
            throw new InputException(Text.of("overview.topology", maximum));
        }
    }

    private static String hostLimit(HostViewModel host, long count) {
        return host.info()
                .map(HostInfo::cpus)
                .filter(cpus -> cpus > 0)
                .map(cpus -> count > cpus
                        ? Messages.get("overview.overHostCpus", host.name(), cpus)
                        : Messages.get("overview.hostCpus", host.name(), cpus))
                .orElse("");
    }

    private static String timing(XmlElement running, long count) {
        int maximum = DomainOutline.of(running).maximumVcpus();
        long fewest = VcpuCount.fewestWhileRunning(running);
        if (count > maximum) {
            return Messages.get("overview.overRunning", Messages.get("overview.vcpus", maximum));
        }
        if (fewest == maximum) {
            return Messages.get("overview.vcpusFixed");
        }
        return count < fewest
                ? Messages.get("overview.underRunning", Messages.get("overview.vcpus", fewest))
                : Messages.get("overview.atOnceBetween", fewest, maximum);
    }
}
