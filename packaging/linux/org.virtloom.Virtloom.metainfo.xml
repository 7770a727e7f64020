<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.virtloom.Virtloom</id>
  <name>Virtloom</name>
  <summary>Manage libvirt virtual machines</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>Apache-2.0</project_license>
  <description>
    <p>
      Virtloom creates, watches and edits virtual machines on local and distant libvirt hosts, and shows their consoles.
      It stays quick over a slow link and with thousands of machines.
    </p>
    <ul>
      <li>Search, tags and actions on many machines at once</li>
      <li>Live migration that is checked first</li>
      <li>Snapshots, incremental backups, and moving disks while a machine runs</li>
      <li>Storage pools and virtual networks</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.virtloom.Virtloom.desktop</launchable>
  <provides><binary>virtloom</binary></provides>
  <content_rating type="oars-1.1"/>
</component>
