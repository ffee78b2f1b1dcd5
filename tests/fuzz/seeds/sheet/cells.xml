<row r='2'><c r='B2' t='s'><v>0</v></c><c t='inlineStr'><is><t>a_x000D_b</t></is></c><c t='str'><f>A1</f><v>x</v></c><c s='1'><v>0.5</v></c></row>
