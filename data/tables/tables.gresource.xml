<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/tables">
    <file>paper.ini</file>
  </gresource>
</gresources>
