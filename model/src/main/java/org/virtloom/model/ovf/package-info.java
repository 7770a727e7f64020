/** The Open Virtualization Format: reading and writing the descriptor and the manifest of an appliance. */
package org.virtloom.model.ovf;
