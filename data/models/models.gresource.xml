<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/models">
    <file>toggle.dde</file>
    <file>toggle-strong.dde</file>
    <file>scalar.dde</file>
    <file>duffing.dde</file>
    <file>el-nino.dde</file>
    <file>kapitza.dde</file>
    <file>duffing-resonance.dde</file>
    <file>mackey-glass.dde</file>
    <file>neuron.dde</file>
    <file>mathieu.dde</file>
  </gresource>
</gresources>
