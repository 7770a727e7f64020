package org.virtloom.ui.machine.overview;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.MemorySize;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.text.Amount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/** The form for a machine's memory. */
public final class MemoryDraft implements SizeFields.Measure {
    private static final long LEAST = 1 << 20;

    private MemoryDraft() {}

    public static Draft of(EditContext context) {
        SizeFields size =
                new SizeFields(context, new MemoryDraft(), DomainSetting.MEMORY, DomainSetting.MAXIMUM_MEMORY);
        Optional<XmlElement> running = context.documents().liveXml();
        Optional<Long> hardLimit = Amount.MEMORY.tryRead(Tunable.HARD_LIMIT.read(context.configuration()));
        size.note(bytes -> Stream.of(
                        hostLimit(context.machine().host(), bytes),
                        running.filter(unused -> context.kind().has(GuestKind.Feature.KERNEL))
                                .map(domain -> timing(domain, bytes))
                                .orElse(""),
                        hardLimit
                                .filter(limit -> limit <= bytes)
                                .map(limit -> Messages.get("overview.overHardLimit", new Size(limit)))
                                .orElse(""))
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" ")));
        return size.addTo(new Draft(Messages.get("overview.memory")))
                .domain(new SettingFields(
                        context,
                        context.configuration(),
                        context.kind().has(GuestKind.Feature.HARDWARE)
                                ? List.of(DomainSetting.BALLOON, DomainSetting.SHARED_MEMORY)
                                : List.of()));
    }

    @Override
    public long current(DomainOutline machine) {
        return machine.memoryBytes();
    }

    @Override
    public long maximum(DomainOutline machine) {
        return machine.maximumMemoryBytes();
    }

    @Override
    public long read(String text) throws InputException {
        long bytes = Amount.MEMORY.read(text);
        if (bytes < LEAST) {
            throw new InputException(Text.of("creation.atLeast", LEAST >> 20));
        }
        return bytes;
    }

    @Override
    public String write(long bytes) {
        return Amount.MEMORY.write(bytes);
    }

    @Override
    public String words(long bytes) {
        return new Size(bytes).toString();
    }

    @Override
    public void set(XmlElement domain, long bytes) throws InputException {
        MemorySize.set(domain, bytes);
    }

    @Override
    public void setMaximum(XmlElement domain, long bytes) throws InputException {
        MemorySize.setMaximum(domain, bytes);
    }

    private static String hostLimit(HostViewModel host, long bytes) {
        return host.info()
                .map(HostInfo::memoryBytes)
                .filter(total -> total > 0)
                .map(total -> bytes > total
                        ? Messages.get("overview.overHostMemory", new Size(bytes), new Size(total), host.name())
                        : Messages.get("overview.hostMemory", new Size(bytes), new Size(total), host.name()))
                .orElse("");
    }

    private static String timing(XmlElement running, long bytes) {
        long most = DomainOutline.of(running).maximumMemoryBytes();
        if (DomainSetting.BALLOON.read(running).equals("none")) {
            return Messages.get("overview.noBalloon");
        }
        return bytes > most
                ? Messages.get("overview.overRunning", new Size(most))
                : Messages.get("overview.atOnceUpTo", new Size(most));
    }
}
