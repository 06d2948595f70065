<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Portante</name>
  <description>Check a BIM model to the Italian building code (NTC 2018), and see the results on it.</description>
  <version>@VERSION@</version>
  <maintainer email="">The Portante project</maintainer>
  <license file="LICENSE">GPL-3.0-or-later</license>
  <icon>freecad/portante/workbench/icons/portante.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <name>Portante</name>
      <classname>PortanteWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>freecad/portante/workbench/icons/portante.svg</icon>
      <tag>bim</tag>
      <tag>ifc</tag>
      <tag>structural</tag>
    </workbench>
  </content>
</package>
