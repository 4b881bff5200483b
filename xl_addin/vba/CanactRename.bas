Attribute VB_Name = "CanactRename"
' Excel takes MI2017 for a cell, and answers #REF! to a call. So a call that has just been entered
' is rewritten under the name that Excel can call.
Option Explicit
Option Private Module

' More than this is a paste or a macro, which should not wait for us.
Private Const MOST_CELLS As Long = 2000

Public Sub RenameInCells(ByVal target As Range)
    Dim cell As Object
    If target.CountLarge > MOST_CELLS Then Exit Sub
    For Each cell In target.Cells
        If cell.HasFormula Then
            If WithCallableNames(cell.Formula) <> cell.Formula Then Rewrite cell
        End If
    Next cell
End Sub

Private Sub Rewrite(ByVal cell As Object)
    Application.EnableEvents = False
    On Error Resume Next ' a protected cell keeps its formula, and events must come back on
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = WithCallableNames(cell.FormulaArray)
    Else
        cell.Formula2 = WithCallableNames(cell.Formula2)
        ' Excel 2016 and 2019 have no Formula2.
        If Err.Number <> 0 Then cell.Formula = WithCallableNames(cell.Formula)
    End If
    Application.EnableEvents = True
End Sub

' Text, quoted sheet names, table columns and plain references to the cell are left alone.
Public Function RenameCalls(ByVal source As String, ByVal oldName As String, _
                            ByVal newName As String) As String
    Dim i As Long, letter As String, previous As String, closing As String, result As String
    If InStr(1, source, oldName & "(", vbTextCompare) = 0 Then
        RenameCalls = source
        Exit Function
    End If
    i = 1
    Do While i <= Len(source)
        letter = Mid$(source, i, 1)
        If Len(closing) > 0 Then
            If letter = closing Then closing = ""
        ElseIf letter = """" Or letter = "'" Then
            closing = letter
        ElseIf letter = "[" Then
            closing = "]"
        ElseIf UCase$(Mid$(source, i, Len(oldName) + 1)) = oldName & "(" Then
            If InStr("=(,;+-*/^&<>@ " & vbLf, previous) > 0 Then
                letter = newName
                i = i + Len(oldName) - 1
            End If
        End If
        result = result & letter
        previous = Right$(letter, 1)
        i = i + 1
    Loop
    RenameCalls = result
End Function
