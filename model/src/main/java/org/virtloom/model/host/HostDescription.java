package org.virtloom.model.host;

/** The description of a host. {@code hypervisor} is the hypervisor's name and version. */
public record HostDescription(String hypervisor, HostHardware hardware, SystemInformation system) {}
