package org.virtloom.connection.api.host;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.GetHypervisorType;
import org.virtloom.connection.calls.GetHypervisorVersion;
import org.virtloom.connection.calls.GetSysinfo;
import org.virtloom.connection.calls.NodeGetCellsFreeMemory;
import org.virtloom.connection.calls.NodeGetFreePages;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.host.CellUsage;
import org.virtloom.model.host.HostDescription;
import org.virtloom.model.host.HostHardware;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.host.SystemInformation;
import org.virtloom.model.xml.XmlParser;

/** Reads a host's description and its free memory. Values that the host refuses to report are left out. */
public record HostSummary(Driver driver) {
    public CompletableFuture<HostDescription> describe() {
        CompletableFuture<String> hypervisor = ask(new GetHypervisorType(), "")
                .thenCombine(
                        ask(new GetHypervisorVersion(), 0L),
                        (name, version) -> version == 0 ? name : name + " " + HostInfo.version(version));
        CompletableFuture<String> sysinfo = ask(new GetSysinfo(), "<sysinfo/>");
        return driver.call(new GetCapabilities())
                .thenCompose(capabilities -> hypervisor.thenCombine(
                        sysinfo,
                        (name, tables) -> new HostDescription(
                                name,
                                HostHardware.of(XmlParser.parseTrusted(capabilities)),
                                SystemInformation.of(XmlParser.parseTrusted(tables)))));
    }

    /** Reads one cell at a time, since the cell numbers can have gaps. */
    public CompletableFuture<List<CellUsage>> usage(List<HostHardware.Cell> cells) {
        return Futures.all(cells.stream().map(this::usage).toList());
    }

    private CompletableFuture<CellUsage> usage(HostHardware.Cell cell) {
        List<Integer> sizes = List.copyOf(cell.pages().keySet());
        CompletableFuture<List<Long>> pages =
                sizes.isEmpty() ? completedFuture(List.of()) : ask(new NodeGetFreePages(sizes, cell.id()), List.of());
        return ask(new NodeGetCellsFreeMemory(cell.id()), List.of())
                .thenCombine(
                        pages,
                        (free, counts) -> new CellUsage(
                                cell,
                                free.isEmpty() ? Double.NaN : (double) free.get(0),
                                IntStream.range(0, Math.min(sizes.size(), counts.size()))
                                        .boxed()
                                        .collect(Collectors.toMap(sizes::get, counts::get))));
    }

    private <R> CompletableFuture<R> ask(Call<R> call, R whenRefused) {
        return Futures.orElse(driver.call(call, Priority.BACKGROUND), refusal -> true, whenRefused);
    }
}
