<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/app/samscope/SamScope/language-specs">
    <file>dde.lang</file>
  </gresource>
</gresources>
