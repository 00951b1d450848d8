<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/builtin-lessons">
    <file>0-delay.lesson</file>
    <file>1-stroboscope.lesson</file>
    <file>2-one-step.lesson</file>
    <file>3-corners.lesson</file>
    <file>4-cost.lesson</file>
    <file>5-hypotheses.lesson</file>
    <file>6-resonance.lesson</file>
    <file>7-kapitza.lesson</file>
  </gresource>
</gresources>
