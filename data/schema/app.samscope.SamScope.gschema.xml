<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="app.samscope.SamScope" path="/app/samscope/SamScope/">
    <key name="window-width" type="i">
      <range min="0" max="32767"/>
      <default>1280</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <range min="0" max="32767"/>
      <default>760</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="color-scheme" type="s">
      <choices>
        <choice value="default"/>
        <choice value="force-light"/>
        <choice value="force-dark"/>
      </choices>
      <default>'default'</default>
      <summary>Light, dark, or as the system has it</summary>
    </key>
    <key name="export-format" type="s">
      <choices>
        <choice value="png"/>
        <choice value="svg"/>
        <choice value="pdf"/>
      </choices>
      <default>'png'</default>
      <summary>Format of an exported figure</summary>
    </key>
    <key name="export-unit" type="s">
      <choices>
        <choice value="mm"/>
        <choice value="inch"/>
        <choice value="pixel"/>
      </choices>
      <default>'mm'</default>
      <summary>Unit in which the size of a figure is shown</summary>
    </key>
    <key name="export-width" type="d">
      <range min="1" max="100000"/>
      <default>240</default>
      <summary>Width of an exported figure, in millimetres</summary>
    </key>
    <key name="export-height" type="d">
      <range min="1" max="100000"/>
      <default>140</default>
      <summary>Height of an exported figure, in millimetres</summary>
    </key>
    <key name="export-dpi" type="d">
      <range min="1" max="100000"/>
      <default>300</default>
      <summary>Resolution of a PNG, in pixels per inch</summary>
    </key>
    <key name="export-emphasis" type="d">
      <range min="0.25" max="4"/>
      <default>1</default>
      <summary>Size of type and lines, relative to the usual</summary>
      <description>Any value but 1 is turned into export-type-size when it is read.</description>
    </key>
    <key name="export-type-size" type="d">
      <range min="0" max="1000"/>
      <default>0</default>
      <summary>Size of the numbers on the axes, in points; 0 follows the figure</summary>
    </key>
    <key name="export-english" type="b">
      <default>false</default>
      <summary>Whether a figure is labelled in English</summary>
    </key>
    <key name="export-dark" type="b">
      <default>false</default>
      <summary>Whether a figure is drawn in the dark style</summary>
    </key>
    <key name="export-transparent" type="b">
      <default>false</default>
      <summary>Whether the ground of a figure is transparent</summary>
    </key>
    <key name="export-caption" type="b">
      <default>false</default>
      <summary>Whether a figure has a caption with the parameters</summary>
    </key>
    <key name="export-embed" type="b">
      <default>true</default>
      <summary>Whether a PNG or an SVG carries the exploration</summary>
    </key>
  </schema>
</schemalist>
