<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
	<mime-type type="text/x-rete">
		<comment>Rete rule program</comment>
		<sub-class-of type="text/plain"/>
		<glob pattern="*.rete"/>
	</mime-type>
	<mime-type type="text/x-clips">
		<comment>CLIPS program</comment>
		<sub-class-of type="text/plain"/>
		<glob pattern="*.clp"/>
	</mime-type>
	<mime-type type="text/x-ops5">
		<comment>OPS5 program</comment>
		<sub-class-of type="text/plain"/>
		<glob pattern="*.ops"/>
	</mime-type>
	<mime-type type="text/x-lfa">
		<comment>LFA rule base</comment>
		<sub-class-of type="text/plain"/>
		<glob pattern="*.lfa"/>
	</mime-type>
	<mime-type type="application/x-retescope-recording">
		<comment>Retescope recording</comment>
		<icon name="io.github.retescope"/>
		<magic><match type="string" offset="0" value="\x89RTRACE\n"/></magic>
		<glob pattern="*.rtrace"/>
	</mime-type>
</mime-info>
